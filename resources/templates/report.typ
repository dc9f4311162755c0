// Sets the blocks of a report. Everything in `data` is a string, so users' text is never markup.
// The numbers, captions and line breaks of formulas come ready from report/layout.py.
#let data = json(bytes(sys.inputs.data))
#let style = data.style
#let (left-margin, right-margin, top-margin, bottom-margin) = style.margins.map(each => each * 1mm)
#let indent = style.indent * 1mm
// A line of Times is 1.15 em high, as in Word.
#let leading(spacing) = (1.15 * spacing - 1) * 1em
#let gap = leading(style.line_spacing) + if style.indent == 0 { 0.5em } else { 0em }

#set document(title: data.title, author: data.author)
#set page(
  paper: "a4",
  margin: (left: left-margin, right: right-margin, top: top-margin, bottom: bottom-margin),
  numbering: "1",
  number-align: if style.page_number == "right" { right } else { center },
)
#set text(font: data.fonts, size: style.font_size * 1pt, lang: data.language, top-edge: 0.8em, bottom-edge: -0.2em)
// Typst's Ukrainian patterns break words where no reader would, as in «відновлює-ться».
#set text(hyphenate: false) if data.language == "uk"
#set par(leading: leading(style.line_spacing), spacing: gap)
#show heading: it => {
  let is-centred = it.supplement == [centred]
  set text(size: style.font_size * 1pt * if style.is_formal { 1 } else { (1.3, 1.12, 1).at(it.level - 1) })
  set text(style: "italic") if it.level == 3
  let body = par(first-line-indent: (amount: if is-centred { 0pt } else { indent }, all: true), it.body)
  block(sticky: true, width: 100%, above: gap + 0.8em, below: gap + 0.3em, if is-centred { align(center, body) } else { body })
}

// Lets a very long word wrap instead of running off the page.
#show regex("[^\s-]{23,}"): it => it.text.clusters().join(sym.zws)
// A line may break after a slash, but not in m/n or 1/h.
#show regex("\b\w{1,3}/\w{1,3}\b"): box

#let upright(words) = text(font: data.fonts, words)

#let token(part) = {
  if part.kind == "operator" {
    let sign = ("·": "⋅").at(part.text, default: part.text)
    return math.class(if sign in ("+", "−", "⋅", "×") { "binary" } else { "relation" }, upright(sign))
  }
  let base = math.class("normal", if part.text == "∫" { $integral$ } else if part.kind == "letter" {
    text(font: data.fonts, style: "italic", part.text)
  } else { upright(part.text) })
  if part.below == "" and part.above == "" { return base }
  math.attach(
    base,
    br: if part.below != "" { upright(part.below) },
    tr: if part.above != "" { upright(part.above) },
  )
}

#let equation(item, sticky) = for (index, line) in item.lines.enumerate() {
  let is-last = index + 1 == item.lines.len()
  let room = style.number_room * 1em
  block(
    sticky: if is-last { sticky } else { index == 0 or index + 2 == item.lines.len() },
    above: if index == 0 { gap + 0.4em } else { calc.max(gap, 0.5em) },
    below: if is-last { gap + 0.4em } else { calc.max(gap, 0.5em) },
    grid(
      columns: (room, 1fr, room),
      align: (left, center + horizon, right + horizon),
      [], math.equation(line.map(token).join()), if is-last { item.number },
    ),
  )
}

#let legend(item) = grid(
  columns: (auto, 1fr),
  column-gutter: 0.3em,
  row-gutter: leading(style.line_spacing),
  ..item.lines.map(((opening, letter, meaning)) => (opening, emph(letter) + meaning)).flatten(),
)

#let data-table(item) = {
  set par(leading: leading(1))
  let is-long = item.rows.len() > style.unbroken_rows or item.rows.flatten().join(default: "").len() > 1500
  block(breakable: is-long, above: gap + 0.6em, below: gap + 0.8em, {
    let start = label("table " + item.title)
    let caption = context if here().page() == locate(start).page() { item.title } else { item.continuation }
    let cell(words) = table.cell(breakable: words.len() > 1000, text(size: item.size * 1pt, words))
    let (first, ..rest) = item.rows.flatten() + if item.rows == () { ("",) }
    table(
      columns: item.widths.map(width => width * 1fr),
      align: item.columns.map(column => if column.align == "right" { right } else { left }),
      stroke: 0.5pt,
      inset: (x: 5pt, y: 3.5pt),
      table.header(
        table.cell(colspan: item.columns.len(), stroke: none, align: left, inset: (x: 0pt, bottom: 6pt), caption),
        ..item.columns.map(column => text(size: item.size * 1pt, strong(column.title))),
      ),
      [#metadata(none)#start#text(size: item.size * 1pt, first)],
      ..rest.map(cell),
    )
  })
}

#let picture(item) = block(breakable: false, width: 100%, above: gap + 0.5em, below: gap + 0.8em, {
  set align(center)
  set par(leading: leading(1))
  block(below: 0.6em, image(bytes(item.svg), format: "svg", width: item.width * 1pt, alt: item.title))
  par(item.title)
})

#let set-item(item, following, under-title: false) = {
  if item.kind == "Heading" {
    if item.level == 1 and style.starts_sections_on_new_pages and not under-title { pagebreak(weak: true) }
    heading(level: item.level, supplement: if item.is_centred [centred] else [indented], item.title)
  }
  if item.kind == "Paragraph" {
    let body = par(justify: style.is_justified, first-line-indent: (amount: indent, all: true), item.text)
    block(sticky: item.leads_in, width: 100%, spacing: gap, body)
  }
  if item.kind == "Equation" { equation(item, following == "Legend") }
  if item.kind == "Legend" { legend(item) }
  if item.kind == "Table" { data-table(item) }
  if item.kind == "Picture" { picture(item) }
}

#let title = align(center, block(below: 1em, par(leading: 0.3em, text(size: 18pt, weight: "bold", data.title))))

#if data.title_page != none {
  let sheet = data.title_page
  page(numbering: none, {
    set align(center)
    set par(leading: leading(1), spacing: 0.6em)
    for line in sheet.head { par(line) }
    v(3fr)
    par(strong(upper(sheet.work)))
    v(0.5em)
    title
    for line in sheet.about { par(line) }
    v(2fr)
    grid(
      columns: (2fr, 1fr, 2fr),
      column-gutter: 1em,
      row-gutter: 2em,
      align: left + bottom,
      ..sheet.signers.map(((role, name)) => (role, line(length: 100%, stroke: 0.5pt), name)).flatten(),
    )
    v(2fr)
    par(sheet.foot)
  })
} else if data.contents != none { title }

#if data.contents != none {
  align(center, block(below: gap + 0.5em, strong(upper(data.contents))))
  outline(title: none, depth: 2, indent: 1em)
  pagebreak(weak: true)
}

// In the plain style, narrow pictures that follow each other share a row.
#let room(item) = calc.max(item.width, 150) + 12
#let in-rows(items) = {
  let rows = ()
  for item in items {
    let row = rows.at(-1, default: ()) + (item,)
    let are-pictures = not style.is_formal and row.all(each => each.kind == "Picture")
    if row.len() > 1 and are-pictures and row.map(room).sum() <= style.width { rows.at(-1) = row } else {
      rows.push((item,))
    }
  }
  rows
}

#for (number, stretch) in data.stretches.enumerate() {
  set page(flipped: stretch.turned)
  let has-title = number == 0 and data.title_page == none and data.contents == none
  if has-title { title }
  let rows = in-rows(stretch.items)
  for (index, row) in rows.enumerate() {
    let following = rows.at(index + 1, default: ((kind: none),)).first().kind
    if row.len() > 1 {
      grid(columns: row.map(item => room(item) * 1fr), align: bottom, ..row.map(picture))
    } else { set-item(row.first(), following, under-title: has-title and index == 0) }
  }
}
