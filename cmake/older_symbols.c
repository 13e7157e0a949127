/* Debian 12 binds two functions to versions that RHEL 9 lacks. The linker's --wrap sends their
 * calls here, to the earlier versions, which give the same results. The wheel then needs only
 * glibc 2.34. */
__asm__(".symver older_hypot, hypot@GLIBC_2.2.5");
double older_hypot(double x, double y);
double __wrap_hypot(double x, double y) { return older_hypot(x, y); }

/* std::condition_variable::wait(std::unique_lock<std::mutex>&) */
__asm__(
    ".symver older_wait, _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE@GLIBCXX_3.4.11");
void older_wait(void* condition, void* lock);
void __wrap__ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE(void* condition, void* lock) {
  older_wait(condition, lock);
}
