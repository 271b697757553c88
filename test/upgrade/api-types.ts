import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { API, SymbolFlags, type Symbol as TsSymbol, type Type } from "typescript/sync";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const readJson = (file: string) => JSON.parse(readFileSync(join(ROOT, file), "utf8"));
const MAX_DEPTH = 4;
/** Reachable from a feature's `Context`, but their members are not promised. */
const OPAQUE = ["Config", "Visitor", "Passwords"];

const isOurs = (symbol: TsSymbol | undefined) =>
  symbol?.declarations.some(({ path }) => !/node_modules|^bundled:/.test(path)) ?? false;

/**
 * A line for each export, and for each member, parameter and result below it; a union gives one for each
 * alternative, so that widening it only adds lines. The types in `named` are not spelled out where they are used.
 */
export function typeFacts(named?: string[]) {
  const paths: Record<string, [string]> = readJson("tsconfig.json").compilerOptions.paths;
  const api = new API({ cwd: ROOT });
  try {
    const config = join(ROOT, "tsconfig.json");
    const { checker, program } = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config)!;
    const exported = Object.entries(paths).flatMap(([entry, [file]]) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, file))!)!;
      return checker.getExportsOfModule(module).map((each) => {
        const symbol = each.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
        return { entry, name: each.name, symbol };
      });
    });
    const types = exported.filter(({ symbol }) => symbol.flags & SymbolFlags.Type);
    const stops = new Set([...OPAQUE, ...(named ?? types.map(({ name }) => name))]);

    function describe(path: string, type: Type, depth: number): string[] {
      const name = type.getAliasSymbol()?.name ?? type.getSymbol()?.name ?? "";
      if (depth > 0 && stops.has(name)) return [`${path}: ${name}`];
      if (type.isUnionType() || type.isIntersectionType())
        return type.getTypes().flatMap((part) => describe(path, part, Math.max(1, depth)));
      if (type.isIntrinsicType() || type.isLiteralType()) return [`${path}: ${checker.typeToString(type)}`];
      if (!type.isObjectType() || depth >= MAX_DEPTH) return [];
      const below = (step: string, inner: Type) => describe(path + step, inner, depth + 1);
      if (type.isTypeReference() && /^(Promise|Array|ReadonlyArray)$/.test(name))
        return below(`<${name}>`, checker.getTypeArguments(type)[0]!);
      if (!name.startsWith("__") && !isOurs(type.getSymbol())) return [`${path}: ${name || "tuple"}`];

      const calls = [...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap((signature) => [
        ...signature
          .getParameters()
          .flatMap((each, index) => below(`(${index})`, checker.getTypeOfSymbol(each))),
        ...below("()", signature.getReturnType()),
      ]);
      const members = type
        .getProperties()
        .filter(
          (each) => !/^(__|#|prototype$)/.test(each.name) && (isOurs(each) || each.declarations.length === 0),
        )
        .flatMap((each) => {
          const lines = below(`.${each.name}`, checker.getTypeOfSymbol(each));
          return lines.length > 0 ? lines : [`${path}.${each.name}`];
        });
      return [...calls, ...members];
    }

    const withAllBelow = (path: string, type: Type) => [path, ...describe(path, type, 0)];
    return [
      ...exported
        .filter(({ symbol }) => symbol.flags & SymbolFlags.Value)
        .flatMap(({ entry, name, symbol }) =>
          withAllBelow(`value ${entry} ${name}`, checker.getTypeOfSymbol(symbol)),
        ),
      ...types.flatMap(({ entry, name, symbol }) =>
        withAllBelow(`type ${entry} ${name}`, checker.getDeclaredTypeOfSymbol(symbol)),
      ),
    ];
  } finally {
    api.close();
  }
}
