/** Finds commands by name: for a module's imports, for `vkGet*ProcAddr` and for `dlsym`. */
import { COMMAND_SUPPORT } from '../dispatch/commands.js';
import { COMMANDS, ENTRY_POINTS, GRAPHICS_EXTENSIONS } from '../registry/c/commands.js';
import { SCALARS } from '../registry/c/layouts.js';
import type { FieldRow } from '../registry/c/rows.js';
import { DEVICE_EXTENSIONS } from '../registry/tables.js';
import { apiVersions, enabledNames } from './commands/instance.js';
import type { Commands, FastPaths, Layer, WordCommand } from './commands/layer.js';
import { LIBRARY, stackCommands } from './commands/stack.js';
import { createFastThunk } from './fast-thunk.js';
import { levelOf } from '../dispatch/parameters.js';
import { marshal, type Marshalled } from './marshal/command.js';
import { accessOf, WORD, type Raw } from './marshal/layout.js';
import type { Program } from './program.js';
import { createThunk, type Gate, type Import } from './suspension/thunk.js';
import { maySuspend } from './suspension/waits.js';
import type { Body } from './threads/functions.js';
import { traced } from './trace.js';
import * as vk from '../dispatch/vulkan.js';

const COVERAGE = "The package's docs/coverage.md and docs/core-commands.md list the commands that C has";
const GRAPHICS_ADVICE = ' For those that draw, pass createHost the graphics of webgpu-wsi/graphics.';

function signatureOf(command: string): string {
  const { returns, params } = COMMANDS[command];
  const letterOf = ({ type, pointer }: Omit<FieldRow, 'name'>): string =>
    pointer ? 'i' : SCALARS[type] === 'f32' ? 'f' : accessOf(type).size > WORD.size ? 'j' : 'i';
  return (returns === 'void' ? 'v' : letterOf({ type: returns })) + params.map(letterOf).join('');
}

const isKnown = (name: string): boolean => Object.hasOwn(ENTRY_POINTS, name);
const newestName = (name: string): string => (isKnown(name) ? ENTRY_POINTS[name][0] : name);

/** The commands of one program. */
export class Loader {
  private readonly commands: Commands;
  private readonly imports = new Map<string, Import>();
  private readonly pointers = new Map<string, number>();

  constructor(
    private readonly program: Program,
    private readonly gate: Gate,
    layers: Layer[],
    private readonly fastPaths?: FastPaths,
    private readonly trace?: (line: string) => void,
  ) {
    const own: Layer = () => ({
      vkGetInstanceProcAddr: (instance: object | null, name: string) => this.findForInstance(instance, name),
      vkGetDeviceProcAddr: (device: object, name: string) => this.findForDevice(device, name),
    });
    this.commands = stackCommands(program, [...layers, own]);
  }

  /** What a module imports under a command's name, whether or not there is such a command. */
  importOf(name: string): Import {
    if (!this.imports.has(name)) {
      const command = newestName(name);
      let body: Marshalled | undefined;
      const call = (...args: Raw[]): Raw => this.program.enter(name, (body ??= this.bodyOf(name, command)), args);
      const fast = this.fastPathOf(command);
      const direct = fast ? createFastThunk(signatureOf(command), fast, call) : call;
      this.imports.set(name, maySuspend(command) ? createThunk(signatureOf(command), call, this.gate) : direct);
    }
    return this.imports.get(name)!;
  }

  /** The same, for a call that comes from another thread. */
  bodyForThreads(name: string): Body {
    const command = newestName(name);
    return { run: this.bodyOf(name, command), fast: this.fastPathOf(command) };
  }

  /** A pointer that the program can call, or null for a name that is no command's. */
  pointerTo(name: string): number {
    if (!isKnown(name)) return 0;
    if (this.program.threads) return this.program.threads.pointerTo(name);
    if (!this.pointers.has(name)) {
      const { table } = this.program;
      const pointer = table.grow(1);
      table.set(pointer, createThunk(signatureOf(ENTRY_POINTS[name][0]), this.importOf(name), this.gate));
      this.pointers.set(name, pointer);
    }
    return this.pointers.get(name)!;
  }

  private fastPathOf(command: string): WordCommand | undefined {
    const name = COMMAND_SUPPORT.get(command)?.fastPath;
    return name && !this.trace ? this.fastPaths?.[name](this.program) : undefined;
  }

  private bodyOf(name: string, command: string): Marshalled {
    const { program } = this;
    const support = isKnown(name) ? COMMAND_SUPPORT.get(command) : undefined;
    const run = support && this.commands[command];
    if (!run) {
      const advice = isKnown(name) && !program.hasGraphics ? GRAPHICS_ADVICE : '';
      throw new Error(`The program has called ${name}, which is not implemented. ${COVERAGE}.${advice}`);
    }
    const marshalled = marshal(program, command, run, command in LIBRARY);
    const body = this.trace ? traced(name, command, marshalled, this.trace) : marshalled;
    const { waits } = support;
    if (!waits) return body;
    if (waits !== 'pollsResult' && waits !== 'pollsOutput') return program.pausing(body);
    return program.pausing((args) => {
      const answer = body(args);
      if (answer instanceof Promise) return answer;
      return program.afterPoll(answer, waits === 'pollsResult' && answer === vk.VK_SUCCESS);
    });
  }

  private findForInstance(instance: object | null, name: string): number {
    if (!isKnown(name) || name === 'vkGetInstanceProcAddr') return this.pointerTo(name);
    const [command, ...needs] = ENTRY_POINTS[name];
    const level = levelOf(command);
    // Khronos's loader gives a global command through an instance too, unless that has asked for 1.3 or later.
    if (!level) return instance && apiVersions.get(instance)! >= vk.VK_API_VERSION_1_3 ? 0 : this.pointerTo(name);
    if (!instance) return 0;
    const enabled = enabledNames.get(instance)!;
    const isOffered = (need: string): boolean =>
      need in DEVICE_EXTENSIONS || (need in GRAPHICS_EXTENSIONS && this.program.hasGraphics);
    const isThere = !needs.length || needs.some((need) => isOffered(need) || enabled.includes(need));
    return isThere ? this.pointerTo(name) : 0;
  }

  private findForDevice(device: object, name: string): number {
    if (!isKnown(name)) return 0;
    const [command, ...needs] = ENTRY_POINTS[name];
    const { handles } = this.program;
    const instance = handles.ancestor(handles.entryOf(device), 'VkInstance')!.object;
    const enabled = [...enabledNames.get(device)!, ...enabledNames.get(instance)!];
    const isThere = !needs.length || needs.some((need) => enabled.includes(need));
    return isThere && levelOf(command) === 'device' ? this.pointerTo(name) : 0;
  }
}
