// The calculator's boiling curve. It is given superheats in K and fluxes in W/m².
window.boilbenchPlot = (() => {
  "use strict";

  const WIDTH = 420, HEIGHT = 380;
  const BOX = { x: 58, y: 8, width: WIDTH - 70, height: HEIGHT - 52 };
  const MARKS = [
    "m-3,0a3,3 0 1 0 6,0a3,3 0 1 0 -6,0", "m-2.7,-2.7h5.4v5.4h-5.4z", "m0,-3.5l3.4,6h-6.8z",
    "m0,-3.7l3.7,3.7l-3.7,3.7l-3.7,-3.7z", "m0,3.5l3.4,-6h-6.8z",
  ];
  const COLOURS = [2, 3, 4, 5, 6, 1];

  // Text is only ever added as text.
  function element(tag, attributes = {}, ...children) {
    const drawn = ["svg", "g", "path", "rect", "circle", "text"].includes(tag);
    const node = document.createElementNS(`http://www.w3.org/${drawn ? "2000/svg" : "1999/xhtml"}`, tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.append(...children.filter(Boolean));
    return node;
  }

  function axis(values, start, length) {
    const [low, high] = [Math.min(...values) / 1.3, Math.max(...values) * 1.3];
    const digits = high / low > 3000 ? [1] : high / low > 300 ? [1, 3] : [1, 2, 5];
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); 10 ** power < high; power++) {
      ticks.push(...digits.map((digit) => Number(`${digit}e${power}`)).filter((tick) => tick > low && tick < high));
    }
    return { ticks, at: (value) => start + (length * Math.log(value / low)) / Math.log(high / low) };
  }

  const keyOf = (mark, label) => element("span", {}, element("svg", { width: 22, height: 12, "aria-hidden": true }, mark), label);

  function draw({ curve, convection, critical, factor, point, measured, names }) {
    const spread = factor || 1;
    const x = axis(
      [...curve.flatMap(([dT]) => [dT / spread, dT * spread]), ...convection.map(([dT]) => dT), ...measured.flatMap((set) => set.dT)],
      BOX.x, BOX.width);
    const y = axis(
      [...[...curve, ...convection].map(([, q]) => q), point.q, critical * 1.25, ...measured.flatMap((set) => set.q)],
      BOX.y + BOX.height, -BOX.height);
    const place = ([dT, q]) => `${x.at(dT).toFixed(1)},${y.at(q).toFixed(1)}`;
    const line = (points) => `M${points.map(place).join("L")}`;
    const across = (q) => `M${BOX.x},${y.at(q)}h${BOX.width}`;
    const label = (text, attributes) => element("text", { "text-anchor": "middle", ...attributes }, String(text));
    const svg = element("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Boiling curve" });
    const key = element("div", { class: "bb-calc-key" });
    const layer = (style, d, sample, name) => {
      svg.append(element("path", { ...style, d }));
      key.append(keyOf(element("path", { ...style, d: sample }), name));
    };

    for (const dT of x.ticks) {
      svg.append(element("path", { class: "bb-grid", d: `M${x.at(dT)},${BOX.y}v${BOX.height}` }), label(dT, { x: x.at(dT), y: HEIGHT - 28 }));
    }
    for (const q of y.ticks) {
      svg.append(element("path", { class: "bb-grid", d: across(q) }), label(q / 1e3, { x: BOX.x - 5, y: y.at(q) + 4, "text-anchor": "end" }));
    }
    svg.append(
      element("rect", { class: "bb-frame", ...BOX }),
      label("Wall superheat [K]", { x: BOX.x + BOX.width / 2, y: HEIGHT - 8 }),
      label("Heat flux [kW/m²]", { transform: `translate(12,${BOX.y + BOX.height / 2})rotate(-90)` }));

    const side = (ratio) => curve.map(([dT, q]) => [dT * ratio, q]);
    if (curve.length && factor) layer({ class: "bb-calc-band" }, `${line([...side(1 / factor), ...side(factor).reverse()])}Z`, "M0,0h22v12h-22z", names.band);
    if (curve.length) layer({ class: "bb-calc-curve" }, line(curve), "M0,6h22", names.curve);
    if (convection.length) layer({ class: "bb-calc-convection" }, line(convection), "M0,6h22", "natural convection");
    layer({ class: "bb-calc-critical" }, across(critical), "M0,6h22", "critical heat flux");
    measured.forEach((set, at) => {
      const mark = MARKS[at % MARKS.length];
      const style = { class: "bb-calc-measured", stroke: `var(--bb-${COLOURS[at % COLOURS.length]})`, opacity: set.foreign ? 0.7 : 1 };
      layer(style, set.q.map((q, row) => `M${place([set.dT[row], q])}${mark}`).join(""), `M11,6${mark}`, set.label);
    });
    const dot = "m-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0";
    if (point.dT) {
      const bar = line([[point.dT / spread, point.q], [point.dT * spread, point.q]]);
      layer({ class: "bb-calc-case" }, `${bar}M${place([point.dT, point.q])}${dot}`, `M0,6h22M11,6${dot}`, "your case");
    } else {
      layer({ class: "bb-calc-case" }, across(point.q), "M0,6h22", "your heat flux");
    }
    return [svg, key];
  }

  return { element, draw };
})();
