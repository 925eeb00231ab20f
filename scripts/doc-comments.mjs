// Finds the parts of the API that an editor would show without a comment.
import { relative } from 'node:path';
import ts from 'typescript';

const isCallable = (node) =>
  ts.isFunctionDeclaration(node) || ts.isMethodSignature(node) || ts.isMethodDeclaration(node);
const isField = (node) => ts.isPropertySignature(node) || ts.isPropertyDeclaration(node) || ts.isAccessor(node);
const hasTag = (node, name) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === name);
const hasText = (node) => ts.getJSDocCommentsAndTags(node).some((doc) => ts.isJSDoc(doc) && doc.comment);

/** Whether a member belongs to a pattern that types are matched against, which no value has and nobody hovers over. */
function isPattern(member) {
  return ts.findAncestor(member, (node) => ts.isTypeParameterDeclaration(node) || node.parent?.extendsType === node);
}

/** Private and symbol members need no comment, nor do those that only rule a key out or are in a `@hidden` type. */
function isExempt(member) {
  if (ts.isPrivateIdentifier(member.name) || ts.isComputedPropertyName(member.name)) return true;
  if ([ts.SyntaxKind.UndefinedKeyword, ts.SyntaxKind.NeverKeyword].includes(member.type?.kind)) return true;
  const owner = ts.isTypeLiteralNode(member.parent) ? member.parent.parent : member.parent;
  return hasTag(owner, 'hidden') || isPattern(member);
}

function labelOf(node) {
  const own = node.name && !ts.isSourceFile(node) ? [node.name.getText()] : [];
  return node.parent ? [...labelOf(node.parent), ...own] : own;
}

/**
 * Every export needs a comment, and so does every member of a type that an export leads to, whether or not that type
 * can be imported. Functions and methods also need an `@example`. `folder` holds the declarations emitted from src.
 */
export function missingComments(folder, entryFiles) {
  const program = ts.createProgram(entryFiles, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  const problems = new Set();
  const seen = new Set();
  const pathOf = (node) => relative(folder, node.getSourceFile().fileName).replaceAll('\\', '/');

  function declarationsOf(symbol) {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return (target?.declarations ?? []).filter((node) => !pathOf(node).startsWith('..'));
  }

  function check(node) {
    const place = `src/${pathOf(node).replace('.d.ts', '.ts')}: ${labelOf(node).join('.')}`;
    if (!hasText(node)) problems.add(`${place} has no doc comment`);
    if (isCallable(node) && !hasTag(node, 'example')) problems.add(`${place} has no @example`);
  }

  function visit(node) {
    if (seen.has(node)) return;
    seen.add(node);
    const isMember = isField(node) || (isCallable(node) && !ts.isFunctionDeclaration(node));
    if (isMember && !isExempt(node)) check(node);
    const name = node.typeName ?? node.qualifier ?? (ts.isExpressionWithTypeArguments(node) && node.expression);
    if (name) declarationsOf(checker.getSymbolAtLocation(name)).forEach(visit);
    node.forEachChild(visit);
  }

  for (const file of entryFiles) {
    const entry = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const declaration of checker.getExportsOfModule(entry).flatMap(declarationsOf)) {
      check(declaration);
      visit(declaration);
    }
  }
  return [...problems];
}
