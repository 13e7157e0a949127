! Undrained triaxial compression of Cam-clay through the UMAT:
!   gfortran host.f90 undrained.f90 -L PREFIX/lib -Wl,-rpath,PREFIX/lib -lclayplane_umat
program undrained
  use host
  implicit none
  ! From: clayplane models cam_clay --umat --set lambda=0.2 --set kappa=0.04 --set M=1 --set e0=1
  real(dp), parameter :: props(*) = [real(dp) :: 1, 2, 0, 0, 1d-5, 1, -999, -999, -999, &
                                     0.2d0, 0.04d0, 1, 0.3d0, 1]
  integer, parameter :: nstatv = 14
  type(point) :: clay
  integer :: step

  clay = new_point(props, nstatv, [real(dp) :: -200, -200, -200, 0, 0, 0])
  do step = 1, 100
    call advance(clay, [real(dp) :: -1d-3, 5d-4, 5d-4, 0, 0, 0], identity)
    if (clay%pnewdt < 1) error stop 'the increment failed'
  end do
  print '(a, f0.3, a, f0.3, a)', 'p = ', -sum(clay%stress(1:3))/3, &
    ', q = ', clay%stress(3) - clay%stress(1), ' kPa'
end program
