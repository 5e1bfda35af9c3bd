/** Compiles the shaders of the demo, the tests and the examples with the tools of Debian's `glslang-tools` and `spirv-tools`. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compiledPath, hashSources, SHADER_HOMES, type Compiled } from './c/shaders.js';

const output = join(import.meta.dirname, '../build/shader.spv');
mkdirSync(join(output, '..'), { recursive: true });

for (const home of SHADER_HOMES) {
  const entries = hashSources(home).map(([name, source]): [string, Compiled] => {
    const path = join(home, 'shaders', name);
    // A comment may name a newer SPIR-V than 1.0, or the optimiser.
    const text = readFileSync(path, 'utf8');
    const [, target = 'vulkan1.0'] = text.match(/--target-env (\S+)/) ?? [];
    const [tool, ...options] = name.endsWith('.spvasm') ? ['spirv-as'] : ['glslangValidator', '--quiet'];
    execFileSync(tool, [...options, '--target-env', target, '-o', output, path], { stdio: 'inherit' });
    if (text.includes('spirv-opt -O')) execFileSync('spirv-opt', ['-O', output, '-o', output], { stdio: 'inherit' });
    return [name, { source, spirv: readFileSync(output).toString('base64') }];
  });
  writeFileSync(compiledPath(home), `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
}

// An example loads its SPIR-V from files, as its readers' programs do.
const examples = join(import.meta.dirname, '../examples');
for (const name of readdirSync(examples, { recursive: true, encoding: 'utf8' })) {
  const path = join(examples, name);
  if (/\.(vert|frag|comp)$/.test(name))
    execFileSync('glslangValidator', ['--quiet', '-V', '-o', `${path}.spv`, path], { stdio: 'inherit' });
}
