import { fail } from '../diagnostics/diagnostic.ts';
import { compareText } from '../files/paths.ts';
import { SHARED_GLOBALS } from '../parse/globals.ts';
import {
  DEFAULT_NAME,
  exported,
  type HiraModule,
  isValue,
  type Item,
  type Ref,
  type Scope,
  type SourceFile,
} from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { lookUp, outputsOwner } from '../parse/reach.ts';
import type { LateImport } from './file-graph.ts';
import { type Replacement, Splicer } from './splicer.ts';

/** What decides a unit's text, beside the file and the items that are kept. */
export interface UnitSettings {
  /** The module that this unit hands to the entrypoint. */
  provides?: HiraModule;
  /** Whether any unit may read its exports. */
  hasReaders: boolean;
  /** Whether a default import of CommonJS follows Node's rule and not the bundlers'. */
  asNode: boolean;
  isLibrary: boolean;
  jsxRuntime?: string;
}

const COMMONJS_NAMES = ['exports', 'module', 'require'];
const quote = JSON.stringify;

function property(name: string): string {
  return /^[\w$]+$/.test(name) && !/^\d/.test(name) ? `.${name}` : `[${quote(name)}]`;
}

function recordOf(members: string[]): string {
  return members.length > 0 ? `{${members.join(', ')}}` : 'void 0';
}

/** A file in a cycle may call `export default function () {}` before this file has run. */
function isHoisted({ names, shape }: Item): boolean {
  return names[0] === DEFAULT_NAME && shape === 'function';
}

/** `0,` keeps a parenthesis at the start of a statement from continuing the line above. */
function parenthesised(ref: Ref, expression: string): string {
  return `${ref.leading ? '0,' : ''}(${expression})`;
}

/**
 * Writes the kept items of a file as one function, which the guest's loader calls with `$hira`. Units are
 * functions and not ES modules, because any code could `import()` a loaded module by its name.
 */
export class UnitText {
  readonly splicer: Splicer;
  /** The imports, by slot. */
  readonly imports: LateImport[] = [];
  /** Whether the text still has TypeScript or JSX. */
  readonly needsCompiler: boolean;
  readonly #file: SourceFile;
  readonly #kept: Set<Item>;
  readonly #settings: UnitSettings;
  readonly #slots = new Map<string, number>();

  constructor(file: SourceFile, kept: Set<Item>, settings: UnitSettings) {
    this.#file = file;
    this.#kept = kept;
    this.#settings = settings;
    this.splicer = new Splicer(file.text);
    const items = [...kept];
    this.needsCompiler = items.some(({ uses }) => uses.needsCompiler);
    // Taken from what is kept: a file may have thousands of other items, and as many units.
    const topLevel = items.filter(({ scope }) => scope === file.top).sort((a, b) => a.start - b.start);
    if (file.format === 'json')
      this.splicer.write(`function ($hira, _, module) { module.exports = JSON.parse(${quote(file.text)});`);
    else if (file.format === 'cjs') this.splicer.write(`function ($hira, ${COMMONJS_NAMES.join(', ')}) {\n`);
    else this.#header(topLevel);
    this.#body(file.top, topLevel);
    this.splicer.write('}');
  }

  #slot(specifier: string, mode: LateImport['mode']): number {
    const key = `${mode} ${specifier}`;
    if (!this.#slots.has(key)) this.#slots.set(key, this.imports.push({ specifier, mode }) - 1);
    return this.#slots.get(key)!;
  }

  #namespace(specifier: string): string {
    return `$hira${this.#slot(specifier, 'import')}`;
  }

  #header(kept: Item[]): void {
    const { top } = this.#file;
    const { asNode, jsxRuntime } = this.#settings;
    kept.forEach(({ origin }) => origin && this.#slot(origin.specifier, 'import'));
    if (jsxRuntime) this.#slot(jsxRuntime, 'import');
    let header = `${kept.some(({ uses }) => uses.awaits) ? 'async ' : ''}function* ($hira) {\n`;
    for (let slot = 0; slot < this.imports.length; slot++)
      header += `const $hira${slot} = $hira.import(${slot}, ${asNode});\n`;
    kept.forEach(({ kind, origin }) => {
      if (kind === 'star') header += `$hira.exportAll(${this.#namespace(origin!.specifier)});\n`;
    });
    if (jsxRuntime) header += `${jsxAdapter(this.#namespace(jsxRuntime))}\n`;
    if (this.#settings.hasReaders) {
      const { constants, live } = this.#getters(top);
      header += `$hira.export(${recordOf(constants)}, ${recordOf(live)});\n`;
    }
    this.splicer.write(header);
    kept.forEach((item) => isHoisted(item) && this.#item(item));
    this.splicer.write('yield;\n');
  }

  #getters(scope: Scope): { constants: string[]; live: string[] } {
    const getters = { constants: [] as string[], live: [] as string[] };
    // A file's namespace lists its names in order, and a block's as they are written.
    const exports = scope.parent ? scope.exports : [...scope.exports].sort(([a], [b]) => compareText(a, b));
    for (const [name, local] of exports) {
      const item = exported(scope, name).find((one) => this.#kept.has(one) || outputsOwner(one));
      if (!item) continue;
      const indirect = this.#indirect(item);
      const key = name === '__proto__' ? `[${quote(name)}]` : quote(name);
      getters[indirect || this.#isReassigned(item, local) ? 'live' : 'constants'].push(
        `${key}: () => ${indirect ?? local}`,
      );
    }
    return getters;
  }

  #isReassigned(item: Item, name: string): boolean {
    if (item.prefix === 'const ') return false;
    this.#file.reassigned ??= new Set(
      this.#file.items.flatMap(({ uses }) =>
        uses.refs.filter((ref) => ref.bare && ref.access === 'write').map((ref) => ref.name),
      ),
    );
    return this.#file.reassigned.has(name);
  }

  /** The expression for a binding that is not a variable in the unit: an import, or a module's outputs. */
  #indirect(item: Item): string | undefined {
    const owner = outputsOwner(item);
    if (owner) return `$hira.outputs(${quote(owner.key)})`;
    if (!item.origin) return undefined;
    return (
      this.#namespace(item.origin.specifier) + (item.origin.name === '*' ? '' : property(item.origin.name))
    );
  }

  #body(scope: Scope, items: Item[]): void {
    items.forEach((item) => {
      if (item.block) this.#block(item, item.block);
      else if ((item.kind === 'declaration' || item.kind === 'statement') && !isHoisted(item))
        this.#item(item);
    });
    const { provides } = this.#settings;
    if (provides?.scope === scope) this.#provide(provides);
  }

  #block({ names: [name], scope }: Item, block: Scope): void {
    const { constants, live } = this.#getters(block);
    const mergesWithValue = lookUp(scope, name).some((other) => !other.block && this.#kept.has(other));
    const items = block.items.filter((item) => this.#kept.has(item));
    const setters = items
      .filter((item) => /^(?:let|var) $/.test(item.prefix) && !outputsOwner(item))
      .flatMap(({ names }) => names)
      .map((member) => `[${quote(member)}]: ($hira_value) => { ${member} = $hira_value; }`);
    const object = mergesWithValue ? '' : `var ${name} = ${name} || {};\n`;
    this.splicer.write(
      `${object}(($hira_block) => {\n$hira.members($hira_block, {${[...constants, ...live].join(', ')}}, {${setters.join(', ')}});\n`,
    );
    this.#body(block, items);
    this.splicer.write(`})(${name});\n`);
  }

  #item(item: Item): void {
    const { splicer } = this;
    const { unsupported, awaits } = item.uses;
    if (unsupported)
      fail('HIRA_UNSUPPORTED_SYNTAX', { what: unsupported.what }, placeIn(this.#file, unsupported.at));
    if (outputsOwner(item)) {
      splicer.write(`const $hira_outputs = ${awaits ? 'async ' : ''}() => [`, item.value!.start);
      splicer.copy(item.value!, this.#replacements(item));
      splicer.write('];\n');
      return;
    }
    splicer.write(item.prefix, item.start);
    splicer.copy(item, this.#replacements(item));
    splicer.write(';\n');
    if (item.names[0] === DEFAULT_NAME && item.shape && item.shape !== 'primitive')
      splicer.write(`$hira.nameDefault(${DEFAULT_NAME});\n`);
    if (item.shape === 'class' && !this.#settings.isLibrary) {
      const origin = `${this.#file.key}#${item.scope.item?.names[0] ?? ''}.${item.names[0]}`;
      splicer.write(`$hira.brand(${item.names[0]}, ${quote(origin)});\n`);
    }
  }

  #provide({ scope, outputs }: HiraModule): void {
    const member = (name: string): string =>
      exported(scope, name).some(isValue) ? `${name}: ${scope.exports.get(name)}, ` : '';
    this.splicer.write(
      `$hira.provide({ ${member('config')}${member('Input')}${outputs ? 'outputs: $hira_outputs ' : ''}});\n`,
    );
  }

  #replacements({ uses, scope }: Item): Replacement[] {
    const replacements: Replacement[] = this.needsCompiler
      ? []
      : uses.annotations.map(({ start, end, endsField }) => {
          // A line break may not be left between `)` and `=>`.
          let from = start;
          while (/\s/.test(this.#file.text[from - 1])) from--;
          return { start: this.#file.text[from - 1] === ')' ? from : start, end, text: endsField ? ';' : '' };
        });
    uses.dynamicImports.forEach(({ start, end, specifier }) => {
      if (specifier === undefined)
        replacements.push({ start, end: start + 'import'.length, text: '$hira.loadUnknown' });
      else
        replacements.push({
          start,
          end,
          text: `$hira.load(${this.#slot(specifier, 'import')}, ${this.#settings.asNode})`,
        });
    });
    uses.refs.forEach((ref) => {
      const target = lookUp(scope, ref.name).at(0);
      if (!target && ref.literalCall) {
        replacements.push({
          start: ref.start,
          end: ref.literalCall.end,
          text: `$hira.require(${this.#slot(ref.literalCall.value, 'require')})`,
        });
        return;
      }
      let text = target ? this.#indirect(target) : this.#global(ref);
      if (target?.scope.item && target.scope !== scope) text ??= `${target.scope.item.names[0]}.${ref.name}`;
      if (text === undefined) return;
      // A call through a property would pass the namespace as `this`.
      if (ref.bare && ref.access === 'call') text = parenthesised(ref, `0, ${text}`);
      replacements.push({
        start: ref.start,
        end: ref.end,
        text: ref.shorthand ? `${ref.name}: ${text}` : text,
      });
    });
    return replacements;
  }

  #global(ref: Ref): string | undefined {
    const { name, path, access, bare } = ref;
    if (SHARED_GLOBALS.has(name) || (this.#file.format === 'cjs' && COMMONJS_NAMES.includes(name)))
      return undefined;
    // Libraries count on every bundler replacing this.
    if (this.#settings.isLibrary && name === 'process' && path[0] === 'env' && path[1] === 'NODE_ENV') {
      return parenthesised(ref, '{ env: { NODE_ENV: "production" } }');
    }
    if (this.#settings.isLibrary && name === 'import.meta' && path[0] === 'env')
      return parenthesised(ref, '{}');
    return `$hira.${access === 'typeof' && bare ? 'global' : 'scope'}${property(name)}`;
  }
}

/** Lets JSX that is compiled the classic way call the automatic runtime, which needs no import in the source. */
function jsxAdapter(runtime: string): string {
  return `const $hira_jsx = {
  get Fragment() { return ${runtime}.Fragment; },
  element(type, attributes, ...children) {
    const { key, ...props } = attributes ?? {};
    if (children.length > 0) props.children = children.length > 1 ? children : children[0];
    return (children.length > 1 ? ${runtime}.jsxs : ${runtime}.jsx)(type, props, key);
  },
};`;
}
