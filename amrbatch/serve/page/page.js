// Text reaches the page only as text nodes. The one piece of markup is the server's SVG, which escapes its labels.

const element = (id) => document.getElementById(id);
let latest = 0; // the number of the last request, so that a late answer to an earlier one is dropped
let links = []; // for each node: its drawing, and the elements of its words

async function fetchGraph(sentence) {
  const token = element("token").value.trim();
  const response = await fetch("parse", {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    body: JSON.stringify({ sentences: [sentence], svg: true }),
  }).catch(() => {
    throw new Error("The server does not answer. Is it still running?");
  });
  if (response.status === 401) {
    element("access").hidden = false;
    element("token").focus();
    throw new Error(token ? "That token is wrong." : "This server needs its token.");
  }
  const answer = await response.json().catch(() => ({}));
  if (!answer.graphs) throw new Error(`The server refused: ${answer.detail ?? `status ${response.status}`}.`);
  return answer.graphs[0];
}

// Cuts the sentence wherever a node's words start or end.
function showWords({ sentence, nodes }) {
  const characters = Array.from(sentence); // offsets count code points, and strings count UTF-16 units
  const offsets = nodes.flatMap(({ start, end }) => [start ?? 0, end ?? 0]);
  const cuts = [...new Set([0, ...offsets, characters.length])].sort((a, b) => a - b);
  const pieces = cuts.slice(1).map((end, index) => {
    const span = document.createElement("span");
    span.textContent = characters.slice(cuts[index], end).join("");
    return { start: cuts[index], end, span };
  });
  element("words").replaceChildren(...pieces.map(({ span }) => span));
  return pieces;
}

function showDrawing({ svg }) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  element("graph").replaceChildren(drawing);
  drawing.setAttribute("role", "group"); // an image would hide its nodes from screen readers
  drawing.style.setProperty("--width", `${drawing.getAttribute("width")}px`);
  return [...drawing.querySelectorAll("[data-node]")];
}

function show(graph) {
  const pieces = showWords(graph);
  links = showDrawing(graph).map((node) => {
    const { start, end } = graph.nodes[node.dataset.node];
    const words = pieces.filter((piece) => start <= piece.start && piece.end <= end).map(({ span }) => span);
    node.setAttribute("tabindex", "0");
    return { node, words };
  });
  element("penman").textContent = graph.penman.replace(/^(#.*\n)+/, "");
}

// A node lights its words, and a word its nodes. With neither under the pointer, the focus decides.
function light(target) {
  const linkedTo = (thing) => links.filter(({ node, words }) => node.contains(thing) || words.includes(thing));
  const pointed = linkedTo(target);
  for (const lit of document.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const { node, words } of pointed.length ? pointed : linkedTo(document.activeElement)) {
    for (const each of [node, ...words]) each.classList.add("lit");
  }
}

async function parse() {
  const number = ++latest;
  element("result").setAttribute("aria-busy", "true");
  let graph, problem;
  try {
    graph = await fetchGraph(element("sentence").value);
    problem = graph.fallback ? `This sentence could not be parsed: ${graph.fallback}.` : "";
  } catch (error) {
    problem = error.message;
  }
  if (number !== latest) return;
  if (graph) show(graph);
  element("problem").textContent = problem;
  element("result").hidden = !graph;
  element("result").setAttribute("aria-busy", "false");
}

element("form").addEventListener("submit", (event) => {
  event.preventDefault();
  parse();
});
for (const type of ["mouseover", "focusin"]) document.addEventListener(type, (event) => light(event.target));
parse();
