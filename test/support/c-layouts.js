import { HANDLES, SCALARS, STRUCTS } from '../../dist/registry/c/layouts.js';
import { sizeOf } from '../../dist/wasm/marshal/layout.js';

/**
 * C that compiles only if the tables have the right size of each type, and the right offset and size of each member.
 * `nameInHeader` gives the name by which the header knows a type, if it does.
 */
export function layoutAssertions(nameInHeader = (name) => name, structs = STRUCTS) {
  const checks = [];
  const check = (expression, value) => checks.push(`_Static_assert(${expression} == ${value}, "${expression}");`);
  for (const name of Object.keys({ ...SCALARS, ...HANDLES }))
    if (name.startsWith('Vk') && nameInHeader(name)) check(`sizeof(${nameInHeader(name)})`, sizeOf(name));
  const checked = Object.keys(structs).filter(nameInHeader);
  for (const name of checked) {
    const type = nameInHeader(name);
    check(`sizeof(${type})`, structs[name].size);
    for (const { name: member, type: element, offset, pointer, length = 1 } of structs[name].members) {
      check(`offsetof(${type}, ${member})`, offset);
      check(`sizeof(((${type}*)0)->${member})`, pointer ? 4 : length * sizeOf(element));
    }
  }
  const includes = ['stddef.h', 'vulkan/vulkan.h', 'vulkan/vulkan_web.h'].map((file) => `#include <${file}>`);
  return { checked, source: [...includes, ...checks, 'int main(void) { return 0; }\n'].join('\n') };
}
