/** Markup that is safe to put in a page as it is. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | undefined | readonly Content[];

function serialize(content: Content): string {
  if (!content) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return content.map(serialize).join('');
}

/** A template tag that escapes every string put into it, so that file names and commands stay text. */
export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + serialize(contents[index])).join(''));
}
