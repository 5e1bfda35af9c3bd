import { expect } from 'chai';
import { COMMANDS } from '../../dist/registry/c/commands.js';
import { HANDLES, STRUCTS } from '../../dist/registry/c/layouts.js';
import { marshal } from '../../dist/wasm/marshal/command.js';
import { accessOf, sizeOf } from '../../dist/wasm/marshal/layout.js';
import { structReader } from '../../dist/wasm/marshal/read.js';
import { elementWriter, storeString, storeStruct } from '../../dist/wasm/marshal/write.js';
import { compileSource } from '../../tools/c/compile.ts';
import { layoutAssertions } from '../support/c-layouts.js';
import { fakeProgram } from '../support/c-values.js';

const SEEDS = [1, 2, 3].map((seed) => (Number(process.env.SEED ?? 0) + seed) * 100_000);
const REFUSED = -1000011001;
const failureOf = (promise) =>
  promise.then(
    () => 'It compiles',
    ({ message }) => message,
  );

/** Asserts that `actual` has all that `expected` has. A union that is read has its other members too. */
function expectAll(actual, expected, path) {
  if (typeof expected !== 'object' || !expected) return expect(actual, path).to.equal(expected);
  expect(actual?.length, `${path}.length`).to.equal(expected.length);
  for (const [key, value] of Object.entries(expected)) expectAll(actual[key], value, `${path}.${key}`);
}

/** Reads each member of the structs in a value, as a command does with those that are read on demand. */
function readAll(value) {
  if (Array.isArray(value) || value?.constructor === Object) Object.values(value).forEach(readAll);
}

/**
 * Good arguments for a command, in a fake program. `faults` are the ways to spoil one, `outputs` the ranges that may be
 * written, and `run` stands in for the command.
 */
function prepare(name, seed) {
  const program = fakeProgram(seed);
  const { call, memory, handles } = program;
  const { params, returns } = COMMANDS[name];
  const args = [];
  const faults = [];
  const outputs = [];
  const results = [];
  const length = 2;
  const poke = (address, value) => () => memory.view.setUint32(address, value, true);
  const pick = (values) => values[seed++ % values.length];
  const wild = () => [0xfffffff0, 8, memory.bytes.length];

  function addFaultsOf(type, address, isOutput) {
    const { sType, members } = STRUCTS[type] ?? {};
    if (sType !== undefined) faults.push(poke(address + 4, address), () => poke(address + 4, pick(wild()))());
    for (const { name, type, offset, pointer, count } of isOutput ? [] : (members ?? [])) {
      const isRead = memory.view.getUint32(address + offset, true);
      if (pointer && isRead) faults.push(poke(address + offset, 0xfffffff0));
      else if (type in HANDLES && !pointer && !count) faults.push(poke(address + offset, 0x777));
      const array = members.find((other) => other.count === name && other.pointer && !other.per);
      if (array && memory.view.getUint32(address + array.offset, true)) faults.push(poke(address + offset, 0xffffffff));
    }
  }

  params.forEach((row, index) => {
    const { type, pointer } = row;
    const spoil = (value) => faults.push(() => (args[index] = typeof args[index] === 'bigint' ? BigInt(value) : value));
    const array = params.find(({ count }) => count === row.name);
    const size = sizeOf(type);
    if (array && !pointer) {
      args[index] = size === 8 ? BigInt(length) : length;
      spoil(-1);
    } else if (pointer) {
      const count = row.length ?? (row.count ? length : 1);
      const address = (args[index] = call.allocate(count * size));
      const values = Array.from({ length: count }, () => (array ? length : program.element(type)));
      const counter = params.find(({ count }) => count?.startsWith(`${row.name}->`))?.count.split('->')[1];
      if (counter) values[0][counter] = length;
      for (const member of STRUCTS[type]?.members ?? [])
        if (counter && member.count === counter) values[0][member.name] = program.field(member, length);
      values.forEach((value, i) => (pointer === 'in' || array) && elementWriter(type)(call, address + i * size, value));
      if (pointer === 'out') {
        const links = STRUCTS[type]?.sType === undefined ? 0 : 8;
        for (let i = 0; i < count; i++) outputs.push([address + i * size + links, address + (i + 1) * size]);
        // One more than there is room for.
        if (row.as === 'mapping') results.push({ byteOffset: values[0] });
        else if (!array) results.push(row.count ? [...values, values[0]] : values[0]);
        if (array) faults.push(poke(address, 0xffffffff));
      }
      faults.push(() => (args[index] = pick(wild()) | 0));
      addFaultsOf(type, address, pointer === 'out');
    } else if (row.as === 'object') {
      args[index] = BigInt(handles.entryOf(program.element('VkFence')).id);
      spoil(0x777);
    } else if (type in HANDLES) {
      const { id } = handles.entryOf(program.element(type));
      args[index] = size === 8 ? BigInt(id) : id;
      spoil(id + 1000);
      spoil(handles.entryOf(program.element(type === 'VkFence' ? 'VkQueue' : 'VkFence')).id);
    } else if (type === 'string') {
      args[index] = storeString(call, 'text');
      spoil(-16);
    } else args[index] = accessOf(type).size === 8 ? 1n : 1;
  });

  const state = { runs: 0 };
  const run = (...inputs) => {
    inputs.forEach(readAll);
    state.runs++;
    return returns === 'VkResult' ? (results.length ? [0, ...results] : 0) : results[0];
  };
  const invoke = () => {
    const before = memory.bytes.slice();
    const result = marshal(program, name, run, false)(args);
    const changed = [];
    if (Buffer.compare(before, memory.bytes.subarray(0, before.length)))
      before.forEach((byte, address) => byte !== memory.bytes[address] && changed.push(address));
    return { result, changed, runs: state.runs };
  };
  return { program, faults, outputs, invoke, hasResult: returns === 'VkResult' };
}

describe('The tables of C', () => {
  it('have the size of every struct and the offset of every member that the compiler has', async () => {
    const { checked, source } = layoutAssertions();
    expect(checked).to.have.members(Object.keys(STRUCTS));
    expect(await failureOf(compileSource(source))).to.equal('It compiles');
  });

  it('would not compile with a wrong offset', async () => {
    const [width, height] = STRUCTS.VkExtent2D.members;
    const structs = { VkExtent2D: { size: 8, members: [width, { ...height, offset: 8 }] } };
    const { source } = layoutAssertions(undefined, structs);
    expect(await failureOf(compileSource(source))).to.include('offsetof(VkExtent2D, height)');
  });
});

describe('The marshaller', () => {
  it('brings every struct back from memory as it went in', () => {
    // Its outputs must be there, and are not written.
    const types = Object.keys(STRUCTS).filter((type) => type !== 'VkPipelineCreationFeedbackCreateInfo');
    for (const seed of SEEDS) {
      for (const type of types) {
        const { call, element } = fakeProgram(seed);
        const value = element(type);
        expectAll(structReader(type)(call, storeStruct(call, type, value)), value, `${type} of seed ${seed}`);
      }
    }
  });

  it("writes nothing but the caller's outputs, and of those not the links", () => {
    let written = 0;
    for (const seed of SEEDS) {
      for (const name of Object.keys(COMMANDS)) {
        const { program, outputs, invoke } = prepare(name, seed);
        const top = program.memory.allocate(1);
        const { changed, runs } = invoke();
        expect([runs, ...program.refusals], name).to.deep.equal([1]);
        // Above the top are the strings that it has allocated.
        const stray = changed.filter((at) => at < top && !outputs.some(([from, to]) => at >= from && at < to));
        expect(stray, `${name} of seed ${seed}`).to.deep.equal([]);
        written += changed.length;
      }
    }
    expect(written).to.be.above(5000);
  });

  it('refuses each wild pointer, count, handle and chain by name, runs nothing and writes nothing', () => {
    let tried = 0;
    for (const name of Object.keys(COMMANDS)) {
      const seed = SEEDS[tried % SEEDS.length];
      for (const index of prepare(name, seed).faults.keys()) {
        const { program, faults, invoke, hasResult } = prepare(name, seed);
        faults[index]();
        const title = `fault ${index} of ${name} with seed ${seed}`;
        const { result, ...effects } = invoke();
        expect([Number(result), effects], title).to.deep.equal([hasResult ? REFUSED : 0, { changed: [], runs: 0 }]);
        expect(program.refusals.join('\n'), title).to.match(/^[\w.]+ is .+\. [A-Z].+\.$/);
        tried++;
      }
    }
    expect(tried).to.be.above(1500);
  });

  it('gives up on arrays that overlap to make billions of elements', () => {
    const program = fakeProgram(1);
    const { call, memory, handles, element } = program;
    const length = 30_000;
    const [submits, masks] = [length * sizeOf('VkSubmitInfo'), length * 8].map((size) => call.allocate(size));
    const semaphore = element('VkSemaphore');
    const one = storeStruct(call, 'VkSubmitInfo', { pWaitSemaphores: new Array(length).fill(semaphore) });
    const { offset } = STRUCTS.VkSubmitInfo.members.find(({ name }) => name === 'pWaitDstStageMask');
    memory.view.setUint32(one + offset, masks, true);
    for (let i = 0; i < length; i++)
      memory.bytes.copyWithin(submits + i * sizeOf('VkSubmitInfo'), one, one + sizeOf('VkSubmitInfo'));
    const queue = handles.entryOf(element('VkQueue')).id;
    expect(marshal(program, 'vkQueueSubmit', expect.fail, false)([queue, length, submits, 0n])).to.equal(REFUSED);
    expect(program.refusals.join()).to.match(/too long/);
  });
});
