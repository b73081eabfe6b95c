// Splits Lua into coloured pieces. It takes any text, since most of what is typed is unfinished.

const KEYWORDS = new Set(("and break do else elseif end false for function goto if in local nil not " +
  "or repeat return then true until while").split(" "));

const TOKEN = new RegExp([
  String.raw`(?<comment>--\[(?<a>=*)\[[^]*?(?:\]\k<a>\]|$)|--.*)`,
  String.raw`(?<string>\[(?<b>=*)\[[^]*?(?:\]\k<b>\]|$)|"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?)`,
  String.raw`(?<number>0[xX][\da-fA-F.]*(?:[pP][-+]?\d+)?|\.?\d[\d.]*(?:[eE][-+]?\d+)?)`,
  String.raw`(?<name>[A-Za-z_]\w*)(?=(?<key>[ \t]*=(?!=))|)`,
  String.raw`\s+|\.\.|[^]`,
].join("|"), "g");

/** @typedef {{text: string, kind: string, at: number}} Token */

/** @param {string} source @param {Set<string>} words The globals of glim. @returns {Token[]} */
export function tokensOf(source, words) {
  return Array.from(source.matchAll(TOKEN), ({ 0: text, groups = {}, index: at }) => {
    if (groups.name) {
      return { text, at, kind: KEYWORDS.has(text) ? "keyword" : words.has(text) && !groups.key ? "word" : "" };
    }
    return { text, at, kind: ["comment", "string", "number"].find((kind) => groups[kind]) ?? "" };
  });
}

/** Returns each line's pieces. @param {Token[]} tokens */
export function linesOf(tokens) {
  /** @type {{text: string, kind: string}[][]} */
  const lines = [[]];
  for (const { text: whole, kind } of tokens) {
    whole.split("\n").forEach((text, i) => {
      if (i > 0) {
        lines.push([]);
      }
      lines[lines.length - 1].push({ text, kind });
    });
  }
  return lines;
}

/**
 * Finds where a new top layer goes: the closing brace of the last `show { }`, and the last token
 * of code before it.
 * @param {Token[]} tokens @returns {{last: Token, brace: Token} | undefined}
 */
export function endOfShow(tokens) {
  const code = tokens.filter((token) => token.kind !== "comment" && token.text.trim());
  const start = code.findLastIndex((token, i) => token.text === "show" && /^[{(]$/.test(code[i + 1]?.text));
  let depth = 0;
  for (let i = start + 1; start >= 0 && i < code.length; i++) {
    depth += Number(code[i].text === "{") - Number(code[i].text === "}");
    if (depth === 0 && code[i].text === "}") {
      return { last: code[i - 1], brace: code[i] };
    }
  }
  return undefined;
}
