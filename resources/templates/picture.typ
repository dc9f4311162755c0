// One drawing on a page of its own size. A unit of the drawing is a CSS pixel.
#let data = json(bytes(sys.inputs.data))
#set page(width: data.width * 0.75pt, height: data.height * 0.75pt, margin: 0pt)
#place(image(bytes(data.svg), format: "svg", width: 100%, height: 100%))
