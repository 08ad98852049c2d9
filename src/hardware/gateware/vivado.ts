import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellPath } from '../../support/shell-word.js';
import type { VivadoBoard } from './boards.js';
import { boardFile, copyInto, type Design, writeFolder } from './design.js';

export interface VivadoProject {
  buildCommand: string;
  flashCommand: string;
}

/** Writes a folder that Vivado can build on any machine. */
export function writeVivadoProject(design: Design<VivadoBoard>, out: string): VivadoProject {
  const { board } = design;
  writeFolder(out, () => {
    const sources = copyInto(out, design.sources);
    copyInto(out, [`${board.top}.xdc`, 'vivado/build.tcl', 'vivado/flash.tcl'].map(boardFile));
    writeFileSync(join(out, 'settings.tcl'), settings(design, sources));
  });
  const vivado = (script: string): string => `vivado -mode batch -source ${shellPath(join(out, script))}`;
  return { buildCommand: vivado('build.tcl'), flashCommand: vivado('flash.tcl') };
}

function settings({ board, parameters }: Design<VivadoBoard>, sources: readonly string[]): string {
  const list = (items: readonly string[]): string => `{\n${items.map((item) => `  ${item}\n`).join('')}}`;
  return `# Written by xbarctl bitstream, for build.tcl and flash.tcl.
set part ${board.part}
set top ${board.top}
set parameters ${list(Object.entries(parameters).map(([name, value]) => `${name}=${value}`))}
set sources ${list(sources)}
`;
}
