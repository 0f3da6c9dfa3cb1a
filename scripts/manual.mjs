// Turns the pages of docs/ that Trunk copied into the site into HTML, so that the page need not carry a Markdown parser.
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";

/**
 * `files.md#formats` as the site's address for it.
 * @param {string} link
 * @param {string} from
 * @param {string[]} pages
 */
function address(link, from, pages) {
  const [file, heading] = link.split("#");
  if (/^https?:/.test(file)) return link;
  const page = file ? pages.find((name) => `${name}.md` === file) : from;
  if (!page) throw new Error(`docs/${from}.md links to ${link}, which is not in the site`);
  return `#/manual/${page}${heading ? `?${heading}` : ""}`;
}

/**
 * Without its title, which the page shows. Any HTML in the text stays text.
 * @param {string} markdown
 * @param {string} page
 * @param {string[]} pages
 */
function toHtml(markdown, page, pages) {
  const none = () => undefined;
  const marked = new Marked({
    tokenizer: { html: none, tag: none, del: none, url: none },
    walkTokens(token) {
      if (token.type === "link") token.href = address(token.href, page, pages);
    },
  });
  return marked
    .parse(markdown.replace(/^# .*\n/, ""), { async: false })
    .replaceAll("<table>", '<div class="scroll" tabindex="0"><table>')
    .replaceAll("</table>", "</table></div>")
    .replaceAll("<pre>", '<pre tabindex="0">');
}

/** @param {string} folder */
export function typesetManual(folder) {
  const pages = readdirSync(folder).flatMap((file) => file.match(/(.*)\.md$/)?.[1] ?? []);
  for (const page of pages) {
    const source = join(folder, `${page}.md`);
    writeFileSync(join(folder, `${page}.html`), toHtml(readFileSync(source, "utf8"), page, pages));
    rmSync(source);
  }
}
