import { isAbsolute, relative, resolve, sep } from 'node:path';
import { choosePolicy } from '../../scheduling/policies/choice.js';
import { compileDesign, findSources } from '../../scheduling/policies/verilog/compile.js';
import type { Design } from '../../scheduling/policies/verilog/design.js';
import { InputError } from '../../support/errors.js';

/**
 * Compiles each policy in Verilog for each size, so that the runs find it in the cache and a bad size is
 * refused at once. Returns the files that each is made of, or undefined if no policy is in Verilog.
 */
export async function compileAll(
  policies: string[],
  sizes: (number | null)[],
  hdl: string[] | undefined,
  notify?: (message: string) => void,
): Promise<Record<string, string[]> | undefined> {
  const sources: Record<string, string[]> = {};
  for (const policy of policies) {
    const { design } = choosePolicy({ policy, hdl });
    if (!design) continue;
    // Verilator reads the same files whatever the parameters. A trace may not yet have said how many ports it has.
    let read: string[] = [];
    for (const ports of sizes) {
      read = ports ? (await compileDesign(design, { ports, notify })).sources : await findSources(design);
    }
    sources[policy] = read.map((path) => asGiven(path, design));
  }
  if (Object.keys(sources).length > 0) return sources;
  if (hdl?.length) throw new InputError(`--hdl applies to none of ${policies.join(', ')}`);
  return undefined;
}

/** Absolute only if the user named it or its folder so. A sweep can then be resumed from a copy, or from elsewhere. */
function asGiven(path: string, { file, hdl }: Design): string {
  const absolute = hdl.filter(isAbsolute).map((given) => resolve(given));
  const isUnder = (given: string): boolean => path === given || path.startsWith(given + sep);
  return isAbsolute(file) || absolute.some(isUnder) ? path : relative('', path);
}
