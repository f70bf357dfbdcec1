export function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** Backticks mark code. */
export function sentence(text: string): (string | HTMLElement)[] {
  const capitalised = text.charAt(0).toUpperCase() + text.slice(1);
  return capitalised.split("`").map((part, index) => (index % 2 ? codeElement(part) : part));
}

export function codeElement(textContent: string): HTMLElement {
  return Object.assign(document.createElement("code"), { textContent });
}
