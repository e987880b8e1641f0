// The browser's side of chart.py: it reports clicks and lassos on one Plotly chart, and moves the
// chart's marks. Streamlit's own selection events miss heatmap cells and take a second click on a
// point for "deselect", and it rebuilds a whole chart for any change to its figure.
const watchers = new WeakMap()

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
  const container = (parentElement.host ?? parentElement).closest(`.st-key-${data.key}`)
  let timer
  function update() {
    clearTimeout(timer)
    timer = setTimeout(() => {
      const chart = container.querySelector(".js-plotly-plot")
      if (!chart?.on || !chart.layout) return
      listen(chart, handlers)
      if (data.marks) mark(chart, data.marks)
    })
  }
  // The chart may come later than this script, or be rebuilt.
  const observer = new MutationObserver(update)
  observer.observe(container, { childList: true, subtree: true })
  const stop = () => (observer.disconnect(), clearTimeout(timer))
  watchers.get(parentElement)?.()
  watchers.set(parentElement, stop)
  update()
  return stop
}
