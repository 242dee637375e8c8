import { posix } from 'node:path';
import { type Diagnostic, diagnostic } from '../../diagnostics/diagnostic.ts';
import { digest } from '../../files/hash.ts';
import { fromKey, type PathKey } from '../../files/paths.ts';
import type { Item, Scope, SourceFile, TypeUse } from '../../parse/model.ts';
import { placeIn } from '../../parse/place.ts';
import { parseSyntax } from '../../parse/syntax.ts';
import { findUses } from '../../parse/uses.ts';
import type { Written } from './written.ts';

const quote = JSON.stringify;

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/**
 * Declares a file's written functions by module augmentation. An augmentation can have no imports and
 * sees only exports, so each name in a signature is spelled out, and private types are copied.
 */
class Declarer {
  readonly warnings: Diagnostic[] = [];
  readonly #file: SourceFile;
  readonly #root: string;
  readonly #dts: PathKey;
  readonly #copiesName: string;
  readonly #copies = new Map<Item, { name: string; text: string }>();

  constructor(file: SourceFile, root: string, dts: PathKey) {
    this.#root = root;
    this.#file = file;
    this.#dts = dts;
    this.#copiesName = `hira_${digest(file.key).replace(/\W/g, '').slice(0, 8)}`;
  }

  declare(functions: Written[]): string {
    const members = [...new Set(functions.map(({ home }) => home))].flatMap((home) => {
      const own = functions.filter((one) => one.home === home);
      const lines = own.map(
        (one) => `/** Written by ${one.by.replaceAll('*/', '* /')}. */\nexport ${this.#signature(one)};`,
      );
      const name = home.item && publicName(home.item);
      if (home.item && !name) this.#warn(own[0], `the namespace ${home.item.names[0]}`);
      return name ? [`export namespace ${name} {\n${indent(lines.join('\n'))}\n}`] : lines;
    });
    const copies = [...this.#copies.values()].map(({ text }) => indent(text)).join('\n');
    const augmentation = `declare module ${this.#specifier(this.#file.key)} {\n${indent(members.join('\n'))}\n}\n`;
    return copies ? `declare namespace ${this.#copiesName} {\n${copies}\n}\n${augmentation}` : augmentation;
  }

  /** The spelling with `.js` resolves under every `moduleResolution`. */
  #specifier(key: PathKey): string {
    const relative = posix.relative(posix.dirname(fromKey(this.#root, this.#dts)), fromKey(this.#root, key));
    return quote(relative.replace(/^(?!\.\.\/)/, './').replace(/\.([cm]?)[jt]sx?$/, '.$1js'));
  }

  #signature(written: Written): string {
    const text = `declare ${written.declaration.replace(/;?\s*$/, '')}`;
    const { types } = findUses(parseSyntax('written.ts', text).program.body[0]);
    return this.#qualify(text, { start: 'declare '.length, end: text.length }, types, written.home, written);
  }

  #qualify(
    text: string,
    span: { start: number; end: number },
    uses: TypeUse[],
    scope: Scope,
    written: Written,
  ): string {
    let result = '';
    let from = span.start;
    for (const { name, start, end } of uses.toSorted((a, b) => a.start - b.start)) {
      const [item] = scope.bindings.get(name) ?? scope.parent?.bindings.get(name) ?? [];
      if (!item) continue;
      result += text.slice(from, start) + this.#reference(item, name, written);
      from = end;
    }
    return result + text.slice(from, span.end);
  }

  #reference(item: Item, name: string, written: Written): string {
    const { origin, scope, alias } = item;
    if (origin) {
      const isRelative = origin.specifier.startsWith('.');
      const from = isRelative
        ? this.#specifier(posix.join(posix.dirname(this.#file.key), origin.specifier))
        : quote(origin.specifier);
      return `import(${from})${origin.name === '*' ? '' : `.${origin.name}`}`;
    }
    const path = [...(scope.item ? [publicName(scope.item)] : []), publicName(item, name)];
    if (!path.includes(undefined)) return `import(${this.#specifier(this.#file.key)}).${path.join('.')}`;
    if (/^(?:interface|type|(?:const )?enum)\b/.test(this.#file.text.slice(item.start, item.start + 12))) {
      return `${this.#copiesName}.${this.#copy(item, name, written)}`;
    }
    const [target] = (alias && !alias.specifier && this.#file.top.bindings.get(alias.path[0])) || [];
    if (target && target !== item)
      return [this.#reference(target, alias!.path[0], written), ...alias!.path.slice(1)].join('.');
    this.#warn(written, name);
    return name;
  }

  #copy(item: Item, name: string, written: Written): string {
    const known = this.#copies.get(item);
    if (known) return known.name;
    const copy = { name: item.scope.item ? `${item.scope.item.names[0]}_${name}` : name, text: '' };
    this.#copies.set(item, copy);
    // An interface may be declared in several parts.
    const parts = item.scope.bindings.get(name)!.filter((part) => part.kind === item.kind);
    copy.text = parts
      .map((part) => this.#qualify(this.#file.text, part, part.uses.types, part.scope, written))
      .map((text) =>
        text
          .replaceAll('\r\n', '\n')
          .replace(/^((?:const )?\w+\s+)[^\s<={]+/, (_, keyword: string) => keyword + copy.name),
      )
      .join('\n');
    return copy.name;
  }

  #warn({ name, module }: Written, hidden: string): void {
    this.warnings.push(diagnostic('HIRA_UNDECLARABLE', { name, hidden }, placeIn(this.#file, module.at)));
  }
}

function publicName({ scope, names }: Item, local: string = names[0]): string | undefined {
  return [...scope.exports].find(([, name]) => name === local)?.[0];
}

export function declareFunctions(
  file: SourceFile,
  functions: Written[],
  root: string,
  dts: PathKey,
): { text: string; warnings: Diagnostic[] } {
  const declarer = new Declarer(file, root, dts);
  return { text: declarer.declare(functions), warnings: declarer.warnings };
}
