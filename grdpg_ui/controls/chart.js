// The browser's side of chart.py: it reports clicks and lassos on one Plotly chart, and moves the
// chart's marks. Streamlit's own selection events miss heatmap cells and take a second click on a
// point for "deselect", and it rebuilds a whole chart for any change to its figure.
// chart.py puts saving.js in front of it.
const watchers = new WeakMap()
const PATIENCE_MS = 10000
const DEAF =
  "This chart cannot hear clicks or mark the pair. Choose with the boxes instead, or reload the " +
  "page. If this stays, ask whoever runs the dashboard to start it with “make run”, which " +
  "installs the versions that were tested."

function listen(chart, handlers) {
  chart.reported ??= {}
  for (const [name, handler] of Object.entries(handlers)) {
    if (chart.reported[name]) chart.removeListener(name, chart.reported[name])
    chart.on(name, (chart.reported[name] = handler))
  }
}

function mark(chart, { marks }) {
  // The first shape's name stands for all the marks.
  if (chart.layout.shapes?.[0]?.name === marks) return
  // Given new shapes, Plotly works the whole chart out again, points and all. Put in place first and
  // then touched in a way that needs no working out, they alone are redrawn.
  const touches = {}
  for (const [kind, items] of Object.entries(JSON.parse(marks))) {
    while (items.length < (chart.layout[kind]?.length ?? 0)) items.push({ visible: false })
    items.forEach((item, place) => (touches[`${kind}[${place}].opacity`] = item.opacity ?? 1))
    chart.layout[kind] = items
  }
  if (!chart.layout.shapes.length) return
  chart.layout.shapes[0].name = marks
  window.Plotly.relayout(chart, touches)
  unring(chart)
}

// The server's marks take a moment to come; this ring is on the screen in the next frame.
function ring(chart, { x, y, xaxis, yaxis }, colour) {
  const circle = document.createElementNS("http://www.w3.org/2000/svg", "circle")
  const centre = { cx: xaxis._offset + xaxis.d2p(x), cy: yaxis._offset + yaxis.d2p(y) }
  const look = { class: "just-clicked", r: 7, fill: "none", stroke: colour, "stroke-width": 2.5 }
  for (const entry of Object.entries({ ...centre, ...look })) circle.setAttribute(...entry)
  unring(chart)
  chart.querySelector(".infolayer")?.append(circle)
  // A click that changes nothing gets no answer.
  setTimeout(() => circle.remove(), PATIENCE_MS)
}

function unring(chart) {
  chart.querySelector(".just-clicked")?.remove()
}

export default function ({ data, parentElement, setTriggerValue }) {
  const report = (kind, value) => setTriggerValue("event", { kind, value, view: data.view })
  const handlers = {
    plotly_click({ points: [point] }) {
      const value = point.data.type === "heatmap" ? point.pointNumber : point.customdata
      if (value === undefined) return
      if (data.marks) ring(container.querySelector(".js-plotly-plot"), point, data.rings)
      report("click", value)
    },
    plotly_selected(selection) {
      const rows = selection?.points.map(point => point.customdata).filter(Number.isInteger)
      if (rows?.length) report("lasso", rows)
    },
  }
  const host = parentElement.host ?? parentElement
  const container = host.closest(`.st-key-${data.key}`)
  let timer

  // All this leans on Streamlit's internals, which a new version may change.
  function connect() {
    const chart = container?.querySelector(".js-plotly-plot")
    if (!chart?.on || !chart.layout || (data.marks && !window.Plotly?.relayout)) return false
    listen(chart, handlers)
    if (data.marks) mark(chart, data)
    warn(false)
    return true
  }
  function warn(isDeaf) {
    // style.css hides this component unless it has the attribute.
    host.toggleAttribute("data-deaf", isDeaf)
    parentElement.querySelector("[role=alert]")?.remove()
    if (isDeaf) {
      const message = Object.assign(document.createElement("p"), { textContent: DEAF })
      message.setAttribute("role", "alert")
      parentElement.append(message)
    }
  }
  function update() {
    clearTimeout(timer)
    timer = setTimeout(connect)
  }
  const life = new AbortController()
  const stop = () => life.abort()
  watchers.get(parentElement)?.()
  watchers.set(parentElement, stop)
  if (container) takeCamera(container, data, life.signal)
  if (!data.listens) return stop

  // The chart may come later than this script, or be rebuilt.
  const observer = new MutationObserver(update)
  if (container) observer.observe(container, { childList: true, subtree: true })
  const deadline = setTimeout(() => connect() || warn(true), PATIENCE_MS)
  life.signal.onabort = () => (observer.disconnect(), clearTimeout(timer), clearTimeout(deadline))
  // At once where it can, so that the marks are painted in the same frame as the verdict.
  if (!connect()) update()
  return stop
}
