! Abaqus's conventions, checked from Fortran. Its argument is the path of the clayplane command,
! whose material blocks it reads as a host would.
program conventions
  use host
  implicit none

  ! Row and column of each component: 11, 22, 33, 12, 13, 23.
  integer, parameter :: row(6) = [1, 2, 3, 1, 1, 2], column(6) = [1, 2, 3, 2, 3, 3]
  real(dp), parameter :: turn(3, 3) = reshape([2, 6, -3, 3, 2, 6, 6, -3, -2], [3, 3])/7.0_dp
  real(dp), parameter :: isotropic(6) = [-200, -200, -200, 0, 0, 0]
  real(dp), parameter :: anisotropic(6) = [-230, -180, -190, 12, -25, 7]
  real(dp), parameter :: plastic_step(6) = [-10, 2, 3, 4, 5, 6]*1d-5
  character(*), parameter :: cam_clay = &
    'cam_clay --set lambda=0.2 --set kappa=0.04 --set M=1 --set nu=0.3 --set e0=1'
  integer :: failures = 0

  call shear_changes_one_component(isotropic)
  call shear_changes_one_component(anisotropic)
  call cam_clay_follows_its_closed_form()
  call ddsdde_is_the_derivative('multiplane --preset ariake')
  call ddsdde_is_the_derivative('double_surface --preset fujinomori')
  call turning_the_axes_turns_the_stress('double_surface --preset fujinomori')
  call turning_the_axes_turns_the_stress('bounding_surface --preset boston_blue')
  call bedding_tells_the_shears_apart()
  call drot_turns_the_bedding()
  call failure_cuts_the_increment()
  if (failures > 0) error stop

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    print '(2a)', merge('ok:     ', 'FAILED: ', holds), what
    if (.not. holds) failures = failures + 1
  end subroutine

  type(point) function point_of(material, stress)
    character(*), intent(in) :: material
    real(dp), intent(in) :: stress(:)
    character(4096) :: command, line
    real(dp), allocatable :: props(:)
    integer :: deck, nstatv, nprops

    call get_command_argument(1, command)
    call execute_command_line('"'//trim(command)//'" models '//material//' --umat >material.inp')
    open (newunit=deck, file='material.inp', status='old')
    line = ''
    do while (line /= '*DEPVAR')
      read (deck, '(a)') line
    end do
    read (deck, *) nstatv
    read (deck, '(a)') line
    read (line(index(line, '=') + 1:), *) nprops
    allocate (props(nprops))
    read (deck, *) props
    close (deck, status='delete')
    point_of = new_point(props, nstatv, stress)
  end function

  type(point) function after(start, dstran)
    type(point), intent(in) :: start
    real(dp), intent(in) :: dstran(:)
    after = start
    call advance(after, dstran, identity)
    if (after%pnewdt < 1) error stop 'an increment failed'
  end function

  ! R A R^T. The shear components of a strain are twice those of its tensor.
  function turned(vector, shear_factor)
    real(dp), intent(in) :: vector(6)
    integer, intent(in) :: shear_factor
    real(dp) :: turned(6), tensor(3, 3), factor(6)
    integer :: i
    factor = [1, 1, 1, shear_factor, shear_factor, shear_factor]
    do i = 1, 6
      tensor(row(i), column(i)) = vector(i)/factor(i)
      tensor(column(i), row(i)) = vector(i)/factor(i)
    end do
    tensor = matmul(turn, matmul(tensor, transpose(turn)))
    turned = [(tensor(row(i), column(i)), i=1, 6)]*factor
  end function

  subroutine shear_changes_one_component(stress)
    real(dp), intent(in) :: stress(6)
    type(point) :: clay
    real(dp) :: change(6)
    clay = after(point_of(cam_clay//' --set pc=400', stress), [0, 0, 0, 0, 1, 0]*1d-5)
    change = clay%stress - stress
    call expect(abs(change(5) - 0.0461538d0) < 1d-7 .and. all(abs(change([1, 2, 3, 4, 6])) < 1d-12), &
                'DSTRAN(5) changes only STRESS(5), by 0.0461538')
  end subroutine

  subroutine cam_clay_follows_its_closed_form()
    type(point) :: clay
    real(dp) :: p, q
    ! In an axisymmetric element, component 2 is the axis.
    clay = after(point_of(cam_clay, isotropic(1:4)), [5, -10, 5, 0]*1d-3)
    p = -sum(clay%stress(1:3))/3
    q = clay%stress(1) - clay%stress(2)
    call expect(abs(p/163.912690d0 - 1) < 1d-4 .and. abs(q/87.104578d0 - 1) < 1d-4, &
                'an axisymmetric element follows the undrained closed form')
  end subroutine

  subroutine ddsdde_is_the_derivative(material)
    character(*), intent(in) :: material
    real(dp), parameter :: nudge = 1d-8
    type(point) :: start, centre, up, down
    real(dp) :: differences(6, 6), change(6), scale
    integer :: j
    start = after(point_of(material, anisotropic), 10*plastic_step)
    centre = after(start, plastic_step)
    do j = 1, 6
      change = 0
      change(j) = nudge
      up = after(start, plastic_step + change)
      down = after(start, plastic_step - change)
      differences(:, j) = (up%stress - down%stress)/(2*nudge)
    end do
    scale = maxval(abs(differences))
    call expect(maxval(abs(centre%ddsdde - differences)) < 1d-4*scale .and. &
                maxval(abs(transpose(centre%ddsdde) - differences)) > 1d-2*scale, &
                'DDSDDE, and not its transpose, matches central differences: '//material)
  end subroutine

  ! These clays have no bedding, and feel the third invariant, which a wrong order would change.
  subroutine turning_the_axes_turns_the_stress(material)
    character(*), intent(in) :: material
    integer, parameter :: wrong(6) = [1, 2, 3, 4, 6, 5]
    type(point) :: plain, other
    real(dp) :: stress(6), strain(6), expected(6)
    plain = after(point_of(material, anisotropic), 200*plastic_step)
    expected = turned(plain%stress, 1)
    stress = turned(anisotropic, 1)
    strain = turned(200*plastic_step, 2)
    other = after(point_of(material, stress), strain)
    call expect(maxval(abs(other%stress - expected)) < 5d-3, 'the order is 12, 13, 23: '//material)
    other = after(point_of(material, stress(wrong)), strain(wrong))
    call expect(maxval(abs(other%stress(wrong) - expected)) > 0.5, 'another order would show')
  end subroutine

  subroutine bedding_tells_the_shears_apart()
    type(point) :: clay
    clay = point_of('coupled_anisotropy --preset kaolin --set bedding=1,0,1', isotropic*0.3d0)
    clay = after(clay, [-1, 0, 0, 0, 0, 0]*1d-5)
    call expect(abs(clay%stress(5)) > 1d-3 .and. all(abs(clay%stress([4, 6])) < 1d-12), &
                'with the bedding tilted in the 1-3 plane, strain 11 shears only component 5')
  end subroutine

  subroutine drot_turns_the_bedding()
    type(point) :: plain, other
    other = after(point_of('coupled_anisotropy --preset kaolin', anisotropic*0.3d0), plastic_step)
    plain = after(other, 50*plastic_step)
    other%stress = turned(other%stress, 1)
    call advance(other, turned(50*plastic_step, 2), turn)
    call expect(maxval(abs(other%stress - turned(plain%stress, 1))) < 5d-3, 'DROT is honoured')
  end subroutine

  subroutine failure_cuts_the_increment()
    type(point) :: clay
    clay = point_of(cam_clay, isotropic)
    call advance(clay, [-1, -1, -1, 0, 0, 0]*0.9d0, identity)
    call expect(clay%pnewdt < 1 .and. all(clay%stress == isotropic), 'a failure cuts PNEWDT')
  end subroutine

end program
