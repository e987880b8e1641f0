// Saving a chart so that it stands alone: on white, in larger type, under its title and over its key.
// At 16 cm wide in a paper, the type is then 8.5 points; on a whole slide, 18.
const SHEET = { width: 960, margin: 24, type: 18, smallType: 16, titleType: 26, signWidth: 46 }
const PNG_SCALE = 2
const CHART_HEIGHTS = [400, 640]
const FAMILY = "Arial, Helvetica, sans-serif"
const INK = "#222222"
const SVG = "http://www.w3.org/2000/svg"

// A copy of the chart as it is zoomed and marked now, without the page's theme.
function forPaper(chart) {
  const layout = structuredClone({ ...chart.layout, template: undefined })
  const axis = { gridcolor: "#E6E6E6", zerolinecolor: "#C8C8C8", title: { standoff: 10 } }
  layout.template = { layout: { xaxis: axis, yaxis: axis } }
  layout.font = { family: FAMILY, size: SHEET.type, color: INK }
  layout.paper_bgcolor = layout.plot_bgcolor = "white"
  layout.margin = { l: 10, r: 10, t: 16, b: 16 }
  layout.legend = { ...layout.legend, font: { size: SHEET.smallType } }
  // There is room for a legend here, which tells groups apart by shape as well as by colour.
  const isTagged = chart.data.some(trace => trace.meta === "tags")
  if (isTagged) layout.showlegend = true
  const data = chart.data.map(trace => {
    if (trace.meta === "tags") return { ...trace, visible: false }
    if (!trace.textfont?.size) return { ...trace }
    return { ...trace, textfont: { ...trace.textfont, size: SHEET.smallType } }
  })
  const fonts = [layout.xaxis?.tickfont, ...(layout.annotations ?? []).map(tag => tag.font)]
  for (const font of fonts) if (font?.size) font.size = SHEET.smallType
  return { data, layout }
}

function wrapped(text, font, width) {
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font })
  const fits = line => ruler.measureText(line.trimEnd()).width <= width
  const pieces = text.split(/(?<= )(?<!\bp |\bp [=<] )/).flatMap(word => (fits(word) ? [word] : [...word]))
  const lines = []
  for (const piece of pieces) {
    if (lines.length && fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece
    else lines.push(piece)
  }
  return lines.filter(Boolean)
}

function parsed(markup) {
  return new DOMParser().parseFromString(markup, "image/svg+xml").documentElement
}

async function captioned(chart, { caption: { title, note, key }, height: usualHeight }) {
  const { width, margin, type, titleType, signWidth } = SHEET
  const [least, most] = CHART_HEIGHTS
  const height = Math.round(Math.min(Math.max(1.1 * usualHeight, least), most))
  const options = { format: "svg", width: width - 2 * margin, height, imageDataOnly: true }
  const drawn = parsed(await window.Plotly.toImage(forPaper(chart), options))
  const sheet = parsed(`<svg xmlns="${SVG}"><rect width="100%" height="100%" fill="white"/></svg>`)
  let top = margin / 2

  function add(name, attributes, ...children) {
    const element = sheet.appendChild(document.createElementNS(SVG, name))
    for (const entry of Object.entries(attributes)) element.setAttribute(...entry)
    element.append(...children)
  }
  function write(text, size, weight = "normal", x = margin) {
    const look = { x, fill: INK, "font-family": FAMILY, "font-size": size, "font-weight": weight }
    for (const line of wrapped(text, `${weight} ${size}px ${FAMILY}`, width - margin - x)) {
      add("text", { ...look, y: (top += 1.35 * size) }, line)
    }
  }
  write(title, titleType, "bold")
  add("g", { transform: `translate(${margin} ${(top += 10)})` }, ...drawn.childNodes)
  top += height + 4
  for (const [sign, meaning] of key) {
    const shape = parsed(`<g xmlns="${SVG}">${sign}</g>`)
    add("g", { transform: `translate(${margin} ${top + 8})` }, shape)
    write(meaning, type, "normal", margin + signWidth)
  }
  write(note, type)
  const size = { width, height: Math.ceil(top + margin) }
  for (const entry of Object.entries(size)) sheet.setAttribute(...entry)
  sheet.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`)
  return new Blob([new XMLSerializer().serializeToString(sheet)], { type: "image/svg+xml" })
}

async function asPng(svg) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) })
  await image.decode()
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height)
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  return canvas.convertToBlob()
}

async function save(chart, about) {
  const { format, filename } = chart._context.toImageButtonOptions
  const svg = await captioned(chart, about)
  const href = URL.createObjectURL(format === "svg" ? svg : await asPng(svg))
  Object.assign(document.createElement("a"), { href, download: `${filename}.${format}` }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60000)
}

// Plotly's own camera saves only what is on the screen, and still does if it is not found here.
function takeCamera(container, about, signal) {
  function onClick(event) {
    const chart = container.querySelector(".js-plotly-plot")
    const button = event.target.closest(".modebar-btn")
    if (!button?.dataset.title?.startsWith("Download plot") || !window.Plotly?.toImage) return
    event.stopPropagation()
    save(chart, about).catch(error => {
      console.error(error)
      window.Plotly.downloadImage(chart, chart._context.toImageButtonOptions)
    })
  }
  container.addEventListener("click", onClick, { capture: true, signal })
}
