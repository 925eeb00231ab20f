import { dirname, join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../examples/run-example.js';
import type { Block } from './pages.js';

/** The project's strict options, which lead each entry point to its source, with JSX and decorators added. */
export const TSCONFIG = join(ROOT, 'test/docs/tsconfig.json');

export function compilerOptions(): ts.CompilerOptions {
  const { config } = ts.readConfigFile(TSCONFIG, ts.sys.readFile);
  return ts.parseJsonConfigFileContent(config, ts.sys, dirname(TSCONFIG)).options;
}

/** Puts the blocks in one program, each as a module of its own, and returns a function that gives a block's errors. */
export function compile(blocks: Block[]): (block: Block) => string[] {
  const options = compilerOptions();
  const fileOf = ({ page, line, extension }: Block) => join(ROOT, `${page}-${line}.${extension}`).replaceAll('\\', '/');
  const files = new Map(blocks.map((block) => [fileOf(block), block]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(file)?.code ?? ts.sys.readFile(file);
  const cache = ts.createModuleResolutionCache(ROOT, host.getCanonicalFileName, options);
  host.resolveModuleNameLiterals = (names, from, _, __, source) => names.map((name) => {
    const block = files.get(from)?.modules.get(name.text);
    if (block) return { resolvedModule: { resolvedFileName: fileOf(block), extension: `.${block.extension}` } };
    const mode = ts.getModeForUsageLocation(source, name, options);
    return ts.resolveModuleName(name.text, from, options, host, cache, undefined, mode);
  });
  const program = ts.createProgram([...files.keys()], options, host);

  return (block) => {
    const source = program.getSourceFile(fileOf(block))!;
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((error) => {
      const { line } = source.getLineAndCharacterOfPosition(error.start ?? 0);
      return `${block.page}:${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`;
    });
  };
}
