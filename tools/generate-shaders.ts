/** Compiles the shaders of the demo and the tests with `glslangValidator` and `spirv-as`, from Debian's `glslang-tools` and `spirv-tools`. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compiledPath, hashSources, SHADER_HOMES, type Compiled } from './c/shaders.js';

const output = join(import.meta.dirname, '../build/shader.spv');
mkdirSync(join(output, '..'), { recursive: true });

for (const home of SHADER_HOMES) {
  const entries = hashSources(home).map(([name, source]): [string, Compiled] => {
    const path = join(home, 'shaders', name);
    // A source may ask for a newer SPIR-V than 1.0 in a comment.
    const [, target = 'vulkan1.0'] = readFileSync(path, 'utf8').match(/--target-env (\S+)/) ?? [];
    const [tool, ...options] = name.endsWith('.spvasm') ? ['spirv-as'] : ['glslangValidator', '--quiet'];
    execFileSync(tool, [...options, '--target-env', target, '-o', output, path], { stdio: 'inherit' });
    return [name, { source, spirv: readFileSync(output).toString('base64') }];
  });
  writeFileSync(compiledPath(home), `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
}
