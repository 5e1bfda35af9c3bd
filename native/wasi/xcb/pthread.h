/* xcb.h includes this and uses nothing of it. An older wasi-libc has none, and Debian's clang would find the system's. */
#if !defined(__XCB_H__) || defined(X_PROTOCOL)
#include_next <pthread.h>
#endif
