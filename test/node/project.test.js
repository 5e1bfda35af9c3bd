import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import * as vk from 'webgpu-wsi';
import * as graphics from 'webgpu-wsi/graphics';
import * as platforms from 'webgpu-wsi/platforms';
import { TRANSLATOR_VERSION } from '../../dist/base/build.js';
import { GRAPHICS_COMMANDS } from '../../dist/graphics/command-table.js';
import { ENTRY_POINTS } from '../../dist/registry/c/commands.js';
import { COMMAND_ALIASES, COMMAND_SCHEMAS } from '../../dist/registry/schema.js';
import { RULE_GROUPS } from '../../dist/validation/layer.js';
import { bundle } from '../../tools/bundle.ts';
import { DEVICE_EXTENSIONS, INSTANCE_EXTENSIONS } from '../../dist/registry/tables.js';

/** The cells of each row of a page's tables that begins with a name. */
function rowsOf(page, prefix) {
  const lines = readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8').split('\n');
  return lines
    .filter((line) => line.startsWith(`| \`${prefix}`))
    .map((line) =>
      line
        .replaceAll('`', '')
        .split('|')
        .slice(1)
        .map((cell) => cell.trim()),
    );
}

describe('Without a DOM or WebGPU', () => {
  it('every entry point can be imported, and enumeration says what is missing', async () => {
    await Promise.all(
      ['presenter', 'testing', 'validation', 'player', 'player/element'].map((entry) => import(`webgpu-wsi/${entry}`)),
    );
    const instance = vk.vkCheck(vk.vkCreateInstance({}));
    const heard = [];
    vk.vkCreateDebugUtilsMessengerEXT(instance, {
      messageSeverity: 0x1000,
      messageType: 1,
      pfnUserCallback: (severity, types, data) => void heard.push(data.pMessage),
    });
    expect(await vk.vkEnumeratePhysicalDevices(instance)).to.deep.equal([vk.VK_ERROR_INITIALIZATION_FAILED]);
    expect(heard.join()).to.match(/no WebGPU/);
    vk.vkDestroyInstance(instance);
  });
});

describe('The tables in the docs', () => {
  it('list exactly the commands that are exported, each under its entry point', () => {
    const exported = (module, entry) =>
      Object.keys(module)
        .filter((name) => name.startsWith('vk'))
        .map((name) => `${name} ${entry}`);
    expect(rowsOf('coverage', 'vk').map(([name, entry]) => `${name} ${entry}`)).to.have.members([
      ...exported(vk, 'main'),
      ...exported(platforms, '/platforms'),
    ]);
  });

  it('list as advertised exactly the extensions that are', () => {
    const listed = rowsOf('coverage', 'VK_').filter(([, status]) => status !== 'not advertised');
    expect(listed.map(([name]) => name)).to.have.members(Object.keys({ ...INSTANCE_EXTENSIONS, ...DEVICE_EXTENSIONS }));
  });

  it('list as checked exactly the rules that are', () => {
    const listed = rowsOf('valid-usage', 'VUID').filter(([, status]) => status === 'Checked');
    expect(listed.map(([vuid]) => vuid)).to.have.members([...new Set(RULE_GROUPS.flatMap(({ vuids }) => vuids))]);
  });
});

describe('The package', () => {
  it('names one version of the translator, in its docs and its messages', () => {
    const read = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8');
    const { peerDependencies, devDependencies } = JSON.parse(read('package.json'));
    const named = ['README.md', 'docs/graphics.md'].flatMap((file) => read(file).match(/(?<=naga-wasm@)[\d.]+/g));
    const versions = [...named, devDependencies['naga-wasm'], TRANSLATOR_VERSION];
    expect([...new Set(versions)]).to.deep.equal([peerDependencies['naga-wasm']]);
  });

  it('has every command of every advertised extension, and its aliases', () => {
    const all = { ...vk, ...platforms };
    expect(Object.keys(COMMAND_SCHEMAS).filter((name) => typeof all[name] !== 'function')).to.deep.equal([]);
    for (const [alias, name] of Object.entries(COMMAND_ALIASES))
      expect(all[alias], alias).to.be.a('function').and.to.equal(all[name]);
  });

  it('has in graphics all of the main entry point, and every command of the driver under each of its names', () => {
    expect(Object.keys(vk).filter((name) => !(name in graphics))).to.deep.equal([]);
    const names = Object.entries(ENTRY_POINTS).filter(([, [command]]) => command in GRAPHICS_COMMANDS);
    expect(names.length).to.be.above(200);
    for (const [name, [command]] of names)
      expect(graphics[name], name).to.be.a('function').and.to.equal(graphics[command]);
    const added = Object.keys(graphics).filter((name) => /^vk/.test(name) && graphics[name] !== vk[name]);
    expect(added).to.have.members([
      ...new Set(names.flatMap(([name, [command]]) => [name, command])),
      'vkCreateInstance',
    ]);
  });

  it('tree-shakes: the plain loop carries nothing of what it does not use', async () => {
    const { modules } = await bundle();
    expect(modules.filter((name) => name.includes('present-queue'))).to.have.length(1);
    const unused =
      /dist\/.*(display|platforms|presenter|testing|validation|schema|full-screen|device-group|headless|pacer|latency|present-timing)/;
    expect(modules.filter((name) => unused.test(name))).to.deep.equal([]);
  });
});
