! The least that a host does: it keeps a point's STRESS and STATEV, and calls the UMAT.
module host
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: dp, point, new_point, advance, identity

  real(dp), parameter :: identity(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])

  type :: point
    real(dp), allocatable :: props(:), stress(:), statev(:), ddsdde(:, :)
    real(dp) :: pnewdt = 1
  end type

contains

  ! Six stresses make a point of a 3D element, four one of plane strain or axial symmetry.
  type(point) function new_point(props, nstatv, stress) result(self)
    real(dp), intent(in) :: props(:), stress(:)
    integer, intent(in) :: nstatv
    allocate (self%props, source=props)
    allocate (self%stress, source=stress)
    allocate (self%statev(nstatv), source=0.0_dp)
    allocate (self%ddsdde(size(stress), size(stress)), source=0.0_dp)
  end function

  ! Afterwards pnewdt is below 1 if the increment was not taken.
  subroutine advance(self, dstran, drot)
    type(point), intent(inout) :: self
    real(dp), intent(in) :: dstran(:), drot(3, 3)
    real(dp) :: x, v(9) ! for the arguments that this UMAT does not use
    character(80) :: cmname
    integer :: ntens
    external :: umat

    x = 0
    v = 0
    cmname = 'CLAY'
    ntens = size(self%stress)
    self%pnewdt = huge(x)
    call umat(self%stress, self%statev, self%ddsdde, x, x, x, x, v, v, x, v, dstran, v, x, x, x, &
              v, v, cmname, 3, ntens - 3, ntens, size(self%statev), self%props, size(self%props), &
              v, drot, self%pnewdt, x, v, v, 1, 1, 1, 1, [1, 0, 0, 0], 1)
  end subroutine

end module
