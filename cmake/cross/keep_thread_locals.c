/* When a thread ends, mingw-w64 frees a DLL's thread-local storage before it runs the destructors
 * of what was in it, and the host crashes or hangs. The linker's --wrap sends their registration
 * here, so they never run: a thread that ends leaves its scratch arrays behind. */
int __wrap___cxa_thread_atexit(void (*destructor)(void*), void* object, void* library) {
  (void)destructor, (void)object, (void)library;
  return 0;
}
