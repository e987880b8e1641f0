// The browser's side of chart.py: it reports clicks and lassos on one Plotly chart, and moves the
// chart's marks. Streamlit's own selection events miss heatmap cells and take a second click on a
// point for "deselect", and it rebuilds a whole chart for any change to its figure.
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

function mark(chart, { shapes, annotations }) {
  // The first shape's name stands for all the marks.
  if (chart.layout.shapes?.[0]?.name !== shapes[0]?.name) {
    window.Plotly.relayout(chart, structuredClone({ shapes, annotations }))
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const report = (kind, value) => setTriggerValue("event", { kind, value, view: data.view })
  const handlers = {
    plotly_click({ points: [point] }) {
      const value = point.data.type === "heatmap" ? point.pointNumber : point.customdata
      if (value !== undefined) report("click", value)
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
    if (data.marks) mark(chart, data.marks)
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
  // The chart may come later than this script, or be rebuilt.
  const observer = new MutationObserver(update)
  if (container) observer.observe(container, { childList: true, subtree: true })
  const deadline = setTimeout(() => connect() || warn(true), PATIENCE_MS)
  const stop = () => (observer.disconnect(), clearTimeout(timer), clearTimeout(deadline))
  watchers.get(parentElement)?.()
  watchers.set(parentElement, stop)
  update()
  return stop
}
