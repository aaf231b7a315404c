// Shows the site that the reader picks, from the data of formats/site_data.py.
(async () => {
  const root = document.getElementById("picker");
  const [search, select, view] = root.querySelectorAll("input, select, .view");
  const bytes = Uint8Array.from(atob(root.dataset.sites), letter => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const data = await new Response(stream).json();

  const COLOURS = ["#0b3c6f", "#c8551b", "#2b8a6e", "#7b3294", "#b08a00", "#3f93cf"];
  const DASHES = ["", "6 3", "2 2", "8 2 2 2", "4 2", "12 3"];
  const [LEFT, RIGHT, TOP, BOTTOM] = [46, 290, 8, 188];

  // Names are only ever set as text, so none can become markup.
  function add(parent, tag, attributes = {}, text = "") {
    const space = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
    const element = parent.appendChild(document.createElementNS(space, tag));
    for (const name in attributes) element.setAttribute(name, attributes[name]);
    element.textContent = text;
    return element;
  }

  // The position of a value between `start` and `end`, and round values to mark.
  function axis(values, log, start, end) {
    const scale = log ? Math.log10 : value => value;
    let [low, high] = [log ? Math.min(...values) : 0, Math.max(...values) * 1.05 || 1];
    if (log) low /= 1.05;
    const decades = [...Array(20).keys()].map(power => 10 ** (power - 14));
    const round = decades.flatMap(decade => [1, 2, 5].map(step => step * decade));
    const step = round.find(step => high / step <= 6);
    const linear = [...Array(7).keys()].map(count => count * step);
    const ticks = (!log ? linear : high / low > 200 ? decades : round)
      .map(tick => +tick.toPrecision(3))
      .filter(tick => tick >= low && tick <= high);
    const span = scale(high) - scale(low);
    return { ticks, at: value => start + ((end - start) * (scale(value) - scale(low))) / span };
  }

  function drawChart(parent, chart, site) {
    const lines = chart.lines.map((line, order) => ({
      name: line.name,
      look: { fill: "none", stroke: COLOURS[order % 6], "stroke-dasharray": DASHES[order % 6] },
      points: line.x.map((x, place) => [x, line.y[site]?.[place]]),
    }));
    // A site with little hazard keeps three decades of its curves.
    const highest = Math.max(0, ...lines.flatMap(line => line.points.map(([, y]) => y ?? 0)));
    const drawn = ([, y]) => y > Math.min(chart.floor, highest / 1000);
    const points = lines.flatMap(line => line.points.filter(drawn));
    const figure = add(parent, "figure");
    add(figure, "figcaption", {}, chart.title);
    if (!points.length) return add(figure, "p", { class: "small" }, root.dataset.empty);
    const across = axis(points.map(([x]) => x), chart.log_x, LEFT, RIGHT);
    const up = axis(points.map(([, y]) => y), chart.floor > 0, BOTTOM, TOP);
    const svg = add(figure, "svg", { viewBox: `0 0 300 ${232 + 13 * lines.length}` });
    const label = (x, y, anchor, text) => add(svg, "text", { x, y, "text-anchor": anchor }, text);
    const number = value => (value && value < 0.001 ? value.toExponential() : value);
    for (const tick of across.ticks) {
      add(svg, "path", { d: `M${across.at(tick)} ${TOP}V${BOTTOM}`, stroke: "#e4e4e4" });
      label(across.at(tick), BOTTOM + 13, "middle", number(tick));
    }
    for (const tick of up.ticks) {
      add(svg, "path", { d: `M${LEFT} ${up.at(tick)}H${RIGHT}`, stroke: "#e4e4e4" });
      label(LEFT - 4, up.at(tick) + 3, "end", number(tick));
    }
    add(svg, "path", { d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}`, stroke: "#111", fill: "none" });
    label((LEFT + RIGHT) / 2, BOTTOM + 27, "middle", chart.x_label);
    label(-(TOP + BOTTOM) / 2, 10, "middle", chart.y_label).setAttribute("transform", "rotate(-90)");
    lines.filter(line => line.points.some(drawn)).forEach((line, row) => {
      let path = "", pen = "M";
      for (const [x, y] of line.points) {
        if (drawn([x, y])) {
          const [cx, cy] = [across.at(x), up.at(y)];
          path += `${pen}${cx} ${cy}`;
          const dot = add(svg, "circle", { cx, cy, r: 1.6, fill: line.look.stroke });
          add(dot, "title", {}, `${line.name}: ${+x.toPrecision(3)}, ${y}`);
        }
        // A line is broken where a value is missing.
        pen = drawn([x, y]) ? "L" : "M";
      }
      const key = BOTTOM + 42 + 13 * row;
      add(svg, "path", { d: `${path}M${LEFT} ${key}h26`, "stroke-width": 1.4, ...line.look });
      label(LEFT + 32, key + 3, "start", line.name);
    });
  }

  function cite(parent, text) {
    for (const part of text.split(/(\d+)/)) {
      if (/^\d+$/.test(part)) add(parent, "a", { href: `#note-${part}` }, part);
      else parent.append(part);
    }
  }

  function drawTable(parent, table, site) {
    const rows = table.rows[site];
    if (!rows.length && !table.lacking) return;
    const block = add(parent, "div", { class: "block", id: `picked-${table.name}` });
    add(add(block, "p", { class: "caption" }), "a", { href: `#table-${table.name}` }, table.title);
    if (!rows.length) return add(block, "p", {}, table.lacking);
    const grid = add(add(block, "div", { class: "scroll" }), "table", { class: "dense" });
    const [head, body] = [add(grid, "thead"), add(grid, "tbody")];
    const [groups, headings] = [add(head, "tr"), add(head, "tr")];
    for (const [label, colspan] of table.groups) {
      add(groups, "th", { colspan, class: label && "group" }, label);
    }
    for (const [heading, kind] of table.fields) add(headings, "th", { class: kind }, heading);
    for (const cells of rows) {
      const row = add(body, "tr");
      table.fields.forEach(([, kind], place) => {
        const cell = add(row, "td", { class: kind });
        if (kind === "notes") cite(cell, cells[place]);
        else cell.textContent = cells[place];
      });
    }
    cite(add(block, "p", { class: "small" }), table.notes);
  }

  function show() {
    view.replaceChildren();
    if (select.value === "") return;
    const site = +select.value;
    add(view, "h3", {}, data.sites[site]);
    const charts = add(view, "div", { class: "charts" });
    for (const chart of data.charts) drawChart(charts, chart, site);
    for (const table of data.tables) drawTable(view, table, site);
  }

  function list() {
    const typed = search.value.trim().toLowerCase();
    select.length = 1;
    data.sites.forEach((name, site) => {
      if (name.toLowerCase().includes(typed)) add(select, "option", { value: site }, name);
    });
    const exact = [...select.options].findIndex(option => option.text.toLowerCase() === typed);
    select.selectedIndex = typed && select.length > 1 ? Math.max(exact, 1) : 0;
    show();
  }

  search.addEventListener("input", list);
  select.addEventListener("change", show);
  list();
  root.hidden = false;
})();
