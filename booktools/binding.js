// Turns the open front page into the whole book, for booktools/pdf.py to print.

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// A page's article, with its anchors and links made unique within the book.
function chapter(name, source, included, forStudents) {
  const article = new DOMParser().parseFromString(source, "text/html").querySelector(".bd-article");
  const left =
    "script, .vk-moved, .vk-duty, .vk-calculator > details," +
    " .headerlink, .toctree-wrapper, a:has(.viewcode-link)";
  const code =
    ", div.cell_input, div.cell details.hide, .vk-module, .vk-solution," +
    " .bd-article:has(div.cell) div.highlight-python";
  article.querySelectorAll(left + (forStudents ? code : "")).forEach((e) => e.remove());
  article.querySelectorAll("div.cell:not(:has(*))").forEach((e) => e.remove());
  article.querySelectorAll(".vk-selection a").forEach((e) => e.replaceWith(...e.childNodes));
  for (const element of article.querySelectorAll("[id]:not(svg *)")) {
    element.id = `${name}--${element.id}`;
  }
  for (const link of article.querySelectorAll("a[href]")) {
    const href = link.getAttribute("href");
    if (/^https?:/.test(href)) continue;
    const [, page, anchor] = href.match(/^(?:([\w-]+)\.html)?(?:#(.*))?$/) ?? [href, name];
    if (page && !included.includes(page)) link.replaceWith(...link.childNodes);
    link.setAttribute("href", `#${page ?? name}${anchor ? `--${anchor}` : ""}`);
  }
  article.querySelectorAll("details").forEach((fold) => (fold.open = true));
  for (const select of article.querySelectorAll(".vk-control select")) {
    select.replaceWith(make("span", { className: "vk-value" }, select.selectedOptions[0].text));
  }
  return make("div", { id: name, className: "vk-chapter" }, ...article.children);
}

function entry(heading, target, className) {
  const title = make("span", {}, ...heading.cloneNode(true).childNodes);
  return make("a", { href: `#${target.id}`, className }, title, make("span", {}, "0"));
}

async function bind(parts, forStudents) {
  const included = parts.flatMap(([, pages]) => pages.map(([name]) => name));
  const contents = make("div", { className: "vk-chapter vk-contents" }, make("h1", {}, "Contents"));
  const chapters = [];
  for (const [caption, pages] of parts) {
    if (caption) contents.append(make("p", {}, caption));
    for (const [name, source] of pages) {
      const page = chapter(name, source, included, forStudents);
      chapters.push(page);
      if (!caption) continue;
      contents.append(entry(page.querySelector("h1"), page, "vk-major"));
      for (const heading of page.querySelectorAll("h2")) {
        contents.append(entry(heading, heading.parentElement, "vk-minor"));
      }
    }
  }
  document.title = chapters[0].querySelector("h1").textContent;
  if (forStudents) {
    const edition = make("em", {}, "Students’ edition, without code or solutions");
    chapters[0].querySelector("h1").after(make("p", {}, edition));
  }
  chapters.splice(1, 0, contents);
  const book = make("article", { className: "bd-article vk-book" }, ...chapters);
  document.documentElement.classList.add("vk-bound");
  document.body.replaceChildren(make("div", { className: "bd-content" }, book));
  await MathJax.typesetPromise();
  await document.fonts.ready;
}

function numberContents(numbers) {
  for (const link of document.querySelectorAll(".vk-contents a")) {
    const number = numbers[link.hash.slice(1)];
    if (!number) throw new Error(`No page was found for ${link.hash}`);
    link.lastChild.textContent = number;
  }
}

// What the edge of the paper would cut off.
function tooWide() {
  const edge = document.querySelector(".vk-book").getBoundingClientRect().right + 2;
  return [...document.querySelectorAll("pre, table, mjx-container > mjx-math")]
    .filter((e) => e.checkVisibility())
    .filter((e) => e.getBoundingClientRect().left + Math.max(e.scrollWidth, e.offsetWidth) > edge)
    .map((e) => `too wide in ${e.closest("section").id}: ${e.localName}`);
}
