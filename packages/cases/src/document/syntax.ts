import { InputError, type Limits, limitOn } from '@schwarzkit/core';
import { Composer, type CST, Lexer, LineCounter, type ParsedNode, Parser, type YAMLError } from 'yaml';

/** A value comes with its key, its punctuation and white space; twenty tokens leave room for comments too. */
const TOKENS_PER_VALUE = 20;

/** UTF-8, or UTF-16 known by its byte-order mark or its zero bytes. What is neither is taken as Windows-1252. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Text pasted from a web page is indented and spaced with no-break spaces, which YAML takes for letters. */
function tidy(text: string): string {
  const lines = text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  return lines.replace(/(?<=^|[:,-])[ \u00a0]+/gm, (spaces) => ' '.repeat(spaces.length));
}

function syntaxHint({ code, pos }: YAMLError, text: string): string {
  if (code === 'TAB_AS_INDENT') return 'Indent with spaces.';
  if (code === 'BAD_DQ_ESCAPE') return 'Between double quotes a backslash is an escape: write / or use single quotes.';
  const before = text.slice(Math.max(0, pos[0] - 200), pos[0] + 3);
  if (/^[ \t]*```/m.test(before)) return 'Remove the lines of ``` that came with the copied text.';
  if (/(^|[ \t,{[])\/[/*]/m.test(before)) return 'A comment starts with #, not with // or /*.';
  const upToError = text.slice(text.lastIndexOf('\n', pos[0] - 1) + 1, pos[0] + 1);
  if (/(^|[{,:])\s*(\*\W|[*!&]$)/.test(upToError)) return 'Quote what starts with *, ! or &, as in "*".';
  return 'Check the indentation, brackets and quotes on this line and the one before.';
}

/** A YAML document as it was written. */
export interface Syntax {
  readonly text: string;
  readonly root: ParsedNode | null;
  readonly lineAt: (offset: number) => number;
}

/** Parses YAML 1.2. The limits are tested token by token, so a text that is past them is never held as a tree. */
export function parseSyntax(input: string | Uint8Array, file: string | undefined, limits?: Limits): Syntax {
  const [bytes, values, depth] = (['caseBytes', 'values', 'depth'] as const).map((name) => limitOn(name, limits));
  if (input.length > bytes.most) {
    const message = `The case has ${input.length} bytes, and the limit is ${bytes.most}.`;
    throw new InputError('limit-exceeded', { file, message, hint: bytes.hint });
  }
  const text = tidy(typeof input === 'string' ? input : decode(input));
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  const parser = new Parser(lines.addNewLine);
  function refuse(code: string, offset: number, message: string, hint: string): never {
    throw new InputError(code, { file, line: lineAt(offset), message, hint });
  }

  function* tokens(): Generator<CST.Token> {
    let count = 0;
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      for (const token of parser.next(lexeme)) {
        yield token;
        if (token.type === 'error') return;
      }
      // Besides the collections, the stack holds the document and a scalar.
      if (parser.stack.length > depth.most + 3) {
        refuse('limit-exceeded', parser.offset, `The case has more than ${depth.most} levels.`, depth.hint);
      }
      if (++count > TOKENS_PER_VALUE * values.most) {
        refuse('limit-exceeded', parser.offset, `The case is longer than ${values.most} values need.`, values.hint);
      }
    }
    yield* parser.end();
  }

  const composer = new Composer({ schema: 'core', uniqueKeys: false });
  let root: ParsedNode | null = null;
  for (const { contents, errors, warnings, range } of composer.compose(tokens(), true, text.length)) {
    // Only the first is reported: the rest usually follow from it.
    const error = errors.at(0) ?? warnings.at(0);
    if (error) {
      refuse('case-syntax', error.pos[0], `${error.message.split(/[;\n]/)[0].slice(0, 160)}.`, syntaxHint(error, text));
    }
    // A closing "---" opens a document with nothing in it.
    if (!contents || contents.range[0] === contents.range[1]) continue;
    if (root) refuse('case-syntax', range[0], 'A second YAML document starts here.', 'A file holds one case.');
    root = contents;
  }
  return { text, root, lineAt };
}
