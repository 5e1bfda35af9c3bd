/*
 * Defines every command of Khronos's header as a call of the host. The linker keeps those that are used.
 *
 * It is linked as a library is, only if some command is left undefined. volk has a variable for each command, and a
 * function of the same name would clash with it.
 */
#include "glue.h"

#include "commands.inc"
