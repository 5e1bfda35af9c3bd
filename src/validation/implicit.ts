/** The implicit rules, from the registry's tables, and the mistakes that JavaScript invites. */
import { chainedStructs } from '../api/call/read.js';
import { isKhronosStruct } from '../api/call/structs.js';
import { hex, show } from '../base/failure.js';
import { MAX_ARRAY_LENGTH } from '../base/limits.js';
import { VulkanObject } from '../base/object.js';
import { Device } from '../device/device.js';
import { ENUMS, FLAGS, HANDLE_TYPES, STRUCT_SCHEMAS, type FieldSchema, type Schema } from '../registry/schema.js';
import { DEVICE_EXTENSIONS, FEATURE_STRUCTS } from '../registry/tables.js';
import type { CheckedCall } from './call.js';
import { nearestWord } from './spelling.js';

type Members = Record<string, unknown>;

/** A value, and where in the call it stands. */
interface Place {
  owner: string;
  field: FieldSchema;
  path: string;
}

/** Null is valid here by the specification's text, which the registry does not record. */
const NULLABLE = ['VkSwapchainPresentFenceInfoKHR.pFences', 'vkSetLatencySleepModeNV.pSleepModeInfo'];
/** The tables have only the values that WSI needs, and any other is valid too. */
const PARTIAL_ENUMS = ['VkFormat', 'VkObjectType'];
/** Any non-negative number is a valid time. */
const TIME = /^(timeout|targetTime|desiredPresentTime)$/;
const GPU_HANDLES: Record<string, string | undefined> = { VkCommandBuffer: 'GPUCommandBuffer', VkImage: 'GPUTexture' };
const STRUCT_NAMES = new Map(Object.entries(STRUCT_SCHEMAS).map(([name, { sType }]) => [sType, name]));

function isInteger(value: unknown, min: number, max: number): boolean {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

/** For each plain type, what it takes and how that is said. */
const SCALARS: Record<string, [(value: unknown) => boolean, string] | undefined> = {
  uint32_t: [(value): boolean => isInteger(value, 0, 0xffffffff), 'a whole number from 0 to UINT32_MAX'],
  int32_t: [(value): boolean => isInteger(value, -0x80000000, 0x7fffffff), 'a 32-bit integer'],
  float: [(value): boolean => typeof value === 'number', 'a number'],
  char: [(value): boolean => typeof value === 'string', 'a string'],
  VkBool32: [(value): boolean => typeof value === 'boolean' || value === 0 || value === 1, 'true or false'],
};

/** Walks the arguments of one call. */
export class ImplicitChecker {
  /** `onSubject` is given the command and each struct, for their explicit rules. */
  constructor(
    private readonly call: CheckedCall,
    private readonly onSubject: (subject: string, value: Members) => void,
  ) {}

  checkCommand(schema: Schema, args: Members): void {
    const { command } = this.call;
    this.checkNeeds(schema.needs, 'WSI-extension-not-enabled', 'The command');
    for (const field of schema.fields) this.checkField({ owner: command, field, path: field.name }, args[field.name]);
    this.onSubject(command, args);
  }

  private checkNeeds(needs: string[], id: string, what: string): void {
    if (!needs.length || needs.some((name) => this.call.hasExtension(name))) return;
    this.call.flag(
      id,
      `${what} belongs to ${needs.join(' or ')}, which is not enabled. Add it to ppEnabledExtensionNames.`,
    );
  }

  private invalid({ owner, field, path }: Place, value: string, remedy: string, rule = 'parameter'): void {
    this.call.flag(`VUID-${owner}-${field.name}-${rule}`, `${path} is ${value}. ${remedy}.`);
  }

  private checkField(place: Place, value: unknown): void {
    const { owner, field, path } = place;
    const isAbsent = value === null || value === undefined;
    if (field.name === 'pResults' || (isAbsent && field.optional)) return;
    if (!field.array || value instanceof Promise) return this.checkValue(place, value);

    const elements = (value ?? []) as ArrayLike<unknown>;
    if (typeof elements !== 'object' || !isInteger(elements.length, 0, MAX_ARRAY_LENGTH)) {
      return this.invalid(place, show(value), `Pass an array of at most ${MAX_ARRAY_LENGTH}`);
    }
    if (!elements.length && !field.optional)
      this.call.flag(
        `VUID-${owner}-${field.count ?? field.name}-arraylength`,
        `${path} is empty. Pass at least one element.`,
      );
    Array.from(elements).forEach((element, index) => this.checkValue({ ...place, path: `${path}[${index}]` }, element));
  }

  private checkValue(place: Place, value: unknown): void {
    const {
      field: { type, name, unchecked },
      path,
    } = place;
    if (value instanceof Promise)
      return this.call.flag('WSI-missing-await', `${path} is a promise. Await it, and pass its result.`);
    if (unchecked || name === 'objectHandle') return;
    if ((value === null || value === undefined) && NULLABLE.includes(`${place.owner}.${name}`)) return;

    const scalar = SCALARS[type];
    const flagsType = type.replace('FlagBits', 'Flags');
    if (scalar && !scalar[0](value)) this.invalid(place, show(value), `Pass ${scalar[1]}`);
    else if (type === 'uint64_t') this.checkUint64(place, value);
    else if (HANDLE_TYPES.includes(type)) this.checkHandle(place, value);
    else if (type in ENUMS) this.checkEnum(place, value);
    else if (flagsType in FLAGS) this.checkFlags(place, flagsType, value);
    else if (type in STRUCT_SCHEMAS) this.checkStruct(place, value);
  }

  private checkUint64(place: Place, value: unknown): void {
    const isNumber = typeof value === 'number' && value >= 0;
    if (
      typeof value === 'bigint'
        ? value === BigInt.asUintN(64, value)
        : isNumber && (TIME.test(place.field.name) || Number.isSafeInteger(value))
    )
      return;
    if (!isNumber || value <= Number.MAX_SAFE_INTEGER)
      return this.invalid(place, show(value), 'Pass a bigint from 0 to UINT64_MAX');
    this.call.flag(
      'WSI-unsafe-integer',
      `${place.path} is ${value}, beyond 2^53, where a number has lost its low bits. Count in a bigint.`,
    );
  }

  private checkHandle(place: Place, value: unknown): void {
    const { call } = this;
    const type = (!(value instanceof VulkanObject) && GPU_HANDLES[place.field.type]) || place.field.type;
    if ((value as VulkanObject | undefined)?.[Symbol.toStringTag] !== type)
      return this.invalid(place, show(value), `Pass a ${type}`);
    if (!(value instanceof VulkanObject)) return;
    call.objects.add(value);
    if (value.destroyed) return this.invalid(place, `${value}, which is destroyed`, 'Pass a live one');

    const isOfOtherDevice =
      value.parent instanceof Device &&
      call.device &&
      value.parent !== call.device &&
      place.field.name !== 'oldSwapchain';
    if (!isOfOtherDevice && value.root === call.instance) return;
    const id =
      place.owner === call.command
        ? `VUID-${place.owner}-${place.field.name}-parent`
        : `VUID-${place.owner}-commonparent`;
    call.flag(
      id,
      `${place.path} is ${value} of another ${isOfOtherDevice ? 'device' : 'instance'}. Use it with the one that created it.`,
    );
  }

  private checkEnum(place: Place, value: unknown): void {
    const { owner, field, path } = place;
    const [name, , ...needs] = ENUMS[field.type].find(([, other]) => other === value) ?? [];
    // A surface lists its colour spaces before there is a device, so it cannot heed a device's extensions.
    const isListed = field.type === 'VkColorSpaceKHR' && needs.some((need) => need in DEVICE_EXTENSIONS);
    if (isListed) return;
    if (name) this.checkNeeds(needs as string[], `VUID-${owner}-${field.name}-parameter`, `${path}, ${name},`);
    else if (!PARTIAL_ENUMS.includes(field.type) || !isInteger(value, 0, 0x7fffffff))
      this.invalid(place, show(value), `Pass a ${field.type}`);
  }

  private checkFlags(place: Place, type: string, value: unknown): void {
    const { owner, field, path } = place;
    if (typeof value !== 'bigint' && !isInteger(value, 0, Number.MAX_SAFE_INTEGER))
      return this.invalid(place, show(value), `Pass a ${field.type}`);
    const bits = BigInt(value as number);
    const known = FLAGS[type].filter(([, bit]) => bits & BigInt(bit));
    const unknown = known.reduce((rest, [, bit]) => rest & ~BigInt(bit), bits);
    if (unknown && !FLAGS[type].length) this.invalid(place, show(value), 'It is reserved, so pass 0', 'zerobitmask');
    else if (unknown) this.invalid(place, show(value), `The bits ${hex(unknown)} are no ${type}, so leave them out`);
    else if (field.type !== type && known.length !== 1) this.invalid(place, show(value), 'Pass exactly one bit');
    else if (!bits && !field.optional) this.invalid(place, show(value), 'Pass at least one bit', 'requiredbitmask');
    for (const [name, , ...needs] of known)
      this.checkNeeds(needs, `VUID-${owner}-${field.name}-parameter`, `${name} in ${path}`);
  }

  private checkStruct(place: Place, value: unknown): void {
    const {
      field: { type },
      path,
    } = place;
    if (typeof value !== 'object' || !value || Array.isArray(value) || Symbol.toStringTag in value)
      return this.invalid(place, show(value), `Pass a ${type}`);
    this.checkChain(type, value, path);
    this.checkMembers(type, value as Members, path);
  }

  private checkMembers(type: string, struct: Members, path: string): void {
    const { fields, sType } = STRUCT_SCHEMAS[type];
    const names = [...fields.map(({ name }) => name), ...(sType === undefined ? [] : ['sType', 'pNext'])];
    if (sType !== undefined && (struct.sType ?? sType) !== sType) {
      this.call.flag(
        `VUID-${type}-sType-sType`,
        `${path}.sType is ${show(struct.sType)}. Pass ${sType}, that of ${type}, or leave it out.`,
      );
    }
    for (const key of Object.keys(struct).filter((key) => !names.includes(key))) {
      const counted = fields.find(({ count }) => count === key)?.name;
      const meant = nearestWord(key, names);
      const remedy = counted
        ? `The length of ${counted} is the count, so leave it out.`
        : meant
          ? `Did you mean ${meant}?`
          : `Its members are ${names.join(', ')}.`;
      this.call.flag(
        'WSI-unknown-member',
        `${path} has ${show(key)}, which is no member of ${type} and is ignored. ${remedy}`,
      );
    }
    for (const field of fields)
      this.checkField({ owner: type, field, path: `${path}.${field.name}` }, struct[field.name]);
    this.onSubject(type, struct);
  }

  private checkChain(type: string, struct: object, path: string): void {
    const id = `VUID-${type}-pNext-pNext`;
    let links: { sType: number }[];
    try {
      links = chainedStructs(struct, path);
    } catch (failure) {
      return this.call.flag(id, (failure as Error).message);
    }
    const seen = new Set<number>();
    for (const link of links) {
      const name = STRUCT_NAMES.get(link.sType);
      if (!name && this.call.hasDriver && isKhronosStruct(link.sType)) continue;
      if (!name || !STRUCT_SCHEMAS[name].extends?.includes(type)) {
        this.call.flag(
          id,
          `${path}.pNext has ${name ?? `the sType ${link.sType}`}, which does not extend ${type} here and is ignored. Leave it out.`,
        );
        continue;
      }
      if (seen.has(link.sType) && type !== 'VkInstanceCreateInfo')
        this.call.flag(`VUID-${type}-sType-unique`, `${path}.pNext has ${name} twice. Chain it once.`);
      seen.add(link.sType);
      // The chain of vkGetPhysicalDeviceFeatures2 may be passed on whole, whichever extensions are enabled.
      if (!(link.sType in FEATURE_STRUCTS)) this.checkNeeds(STRUCT_SCHEMAS[name].needs, id, `${name} in ${path}.pNext`);
      this.checkMembers(name, link, `${path}.pNext<${name}>`);
    }
  }
}
