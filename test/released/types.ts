// The built library's types, as a user's compiler sees them.
import ts from "typescript";
import { inProject } from "./surfaces.js";

/** Compiles a program that opens by importing the library. Gives its faults, and each export's members. */
export function compile(source) {
  const path = inProject("program.ts").replaceAll("\\", "/");
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.NodeNext };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? source : readFile(name));
  const program = ts.createProgram([path], { ...options, lib: ["lib.es2022.d.ts", "lib.webworker.d.ts"] }, host);
  const [checker, file] = [program.getTypeChecker(), program.getSourceFile(path)];
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(file.statements[0].moduleSpecifier));
  const membersOf = (symbol) => checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol));
  const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return {
    faults: faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
    members: Object.fromEntries(exported.map((symbol) => [symbol.name, membersOf(symbol).map(({ name }) => name)])),
  };
}
