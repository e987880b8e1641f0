// Reports clicks and lassos on one Plotly chart. Streamlit's own selection events miss heatmap
// cells, and take a second click on a point for "deselect".
const listeners = new Map()

function attach(event) {
  const chart = event.target.closest?.(".js-plotly-plot")
  for (const [key, handlers] of listeners) {
    if (!chart?.closest(`.st-key-${key}`)) continue
    for (const [name, handler] of Object.entries(handlers)) {
      chart.reported ??= {}
      if (chart.reported[name]) chart.removeListener(name, chart.reported[name])
      chart.reported[name] = detail => handler(detail, chart)
      chart.on(name, chart.reported[name])
    }
  }
}

function zoom(chart) {
  const { xaxis, yaxis } = chart.layout
  return xaxis.autorange && yaxis.autorange ? null : [xaxis.range, yaxis.range]
}

export default function ({ data, setTriggerValue }) {
  // A chart is rebuilt whenever its figure changes, so it is found again at each press.
  document.addEventListener("pointerdown", attach, true)
  const handlers = {
    plotly_click({ points: [point] }, chart) {
      const isCell = point.data.type === "heatmap"
      const value = isCell ? point.pointNumber : point.customdata
      if (value !== undefined) {
        setTriggerValue("event", { kind: "click", value, zoom: zoom(chart), view: data.view })
      }
    },
    plotly_selected(selection) {
      const value = selection?.points.map(point => point.customdata).filter(Number.isInteger)
      if (value?.length) setTriggerValue("event", { kind: "lasso", value, view: data.view })
    },
  }
  listeners.set(data.key, handlers)
  return () => listeners.get(data.key) === handlers && listeners.delete(data.key)
}
