// Sets the blocks of a report. Everything in `data` is a string, so users' text is never markup.
#let data = json(bytes(sys.inputs.data))
#let fonts = ("Libertinus Serif", "DejaVu Sans")

#set document(title: data.title)
// report/fitting.py sizes pictures for these margins.
#set page(paper: "a4", margin: (left: 20mm, right: 15mm, y: 18mm), numbering: "1")
#set text(font: fonts, size: 11.5pt, lang: data.language)
#set par(justify: true)
#set heading(numbering: (..levels) => if levels.pos().len() == 1 { str(levels.pos().first()) })
#show heading: set par(justify: false)
#show heading: set block(above: 1.5em, below: 0.9em)
#show heading.where(level: 2): it => block(sticky: true, text(size: 12pt, it.body))
#set figure.caption(separator: [ -- ])
#show figure.caption: set text(size: 10.5pt, hyphenate: false)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set block(breakable: true)
#show figure.caption.where(kind: table): it => block(sticky: true, width: 100%, align(left, it))

// Lets a very long word wrap instead of running off the page.
#show regex("[^\s]{40,}"): it => it.text.clusters().join(sym.zws)

#let upright(words) = text(font: fonts, words)

#let token(part) = {
  if part.kind == "operator" {
    return ("=": $=$, "+": $+$, "−": $-$, "·": $dot$).at(part.text)
  }
  let base = if part.kind == "letter" { math.italic(symbol(part.text)) } else if part.kind == "bracket" {
    math.class(if part.text == "(" { "opening" } else { "closing" }, symbol(part.text))
  } else { math.class("normal", upright(part.text)) }
  if part.below == "" and part.above == "" { return base }
  math.attach(
    base,
    br: if part.below != "" { upright(part.below) },
    tr: if part.above != "" { upright(part.above) },
  )
}

// An inline equation in a paragraph of its own: unlike a block equation, it breaks across lines.
#let equation(item) = block(width: 100%, inset: (x: 1.5em), breakable: true, {
  set par(justify: false, leading: 0.9em)
  align(center, math.equation(item.tokens.map(token).join()))
})

#let data-table(item) = figure(
  kind: table,
  supplement: data.words.table,
  caption: item.caption,
  {
    set par(justify: false)
    set text(size: 10.5pt, hyphenate: false)
    let stretched = item.columns.any(column => column.stretches)
    table(
      columns: item.columns.map(column => if column.stretches or not stretched { 1fr } else { auto }),
      align: item.columns.map(column => if column.align == "right" { right } else { left }),
      stroke: 0.4pt + luma(120),
      inset: (x: 6pt, y: 4pt),
      table.header(..item.columns.map(column => strong(column.title))),
      ..item.rows.flatten().map(cell => table.cell(breakable: cell.len() > 1000, cell)),
    )
  },
)

#let picture(item) = figure(
  kind: image,
  supplement: data.words.figure,
  caption: item.caption,
  image(bytes(item.svg), format: "svg", width: item.width * 1pt, alt: item.caption),
)

#let set-block(item) = {
  if item.kind == "Heading" { heading(level: item.level, item.text) }
  if item.kind == "Paragraph" { block(sticky: item.leads_in, width: 100%, par(item.text)) }
  if item.kind == "Equation" { equation(item) }
  if item.kind == "Table" { data-table(item) }
  if item.kind == "Picture" { picture(item) }
}

#let title = align(center, par(justify: false, text(size: 18pt, weight: "bold", hyphenate: false, data.title)))
#let room(item) = calc.max(item.width, 150) + 12
#let is-turned(item) = item.at("turned", default: false)

// If the first picture needs a turned page, what leads up to it goes on that page too.
#let first = data.blocks.position(item => item.kind == "Picture")
#let opening = if first != none and is-turned(data.blocks.at(first)) { first + 1 } else { 0 }
#if opening > 0 { page(flipped: true, title + data.blocks.slice(0, opening).map(set-block).join()) } else { title }

// Narrow pictures that follow each other share a row.
#let rows = ()
#for item in data.blocks.slice(opening) {
  let row = rows.at(-1, default: ()) + (item,)
  let are-pictures = row.all(each => each.kind == "Picture")
  if row.len() > 1 and are-pictures and row.map(room).sum() <= 496 { rows.at(-1) = row } else { rows.push((item,)) }
}
#for row in rows {
  if row.len() > 1 {
    grid(columns: row.map(item => room(item) * 1fr), align: bottom, ..row.map(picture))
  } else if is-turned(row.first()) { page(flipped: true, picture(row.first())) } else { set-block(row.first()) }
}
