// Part of the sanitized build only.

// Status 1 is what specs of errors expect, so a finding gets another.
const char *__asan_default_options(void) {
  return "exitcode=99:allocator_may_return_null=1";
}

const char *__ubsan_default_options(void) {
  return "exitcode=99";
}

// The driver stays loaded. Once it is gone, what its globals held would look leaked.
int dlclose(void *library) {
  (void)library;
  return 0;
}
