"""The styles, pages and fields of a Word document."""

from typing import Any

from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_TAB_ALIGNMENT as Tab
from docx.enum.text import WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from pathcut.base.i18n import _, language
from pathcut.base.xml_text import storable
from pathcut.model.report_setup import Style
from pathcut.report.layout import FONTS

# Word takes the children of these elements only in the order of its schema.
_AFTER_HYPHENS = ("w:bidi", "w:spacing", "w:ind", "w:contextualSpacing", "w:jc", "w:outlineLvl")
_AFTER_AUTO_HYPHENATION = ("w:characterSpacingControl", "w:compat")


def element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def add_field(paragraph: Paragraph, instruction: str, until_updated: str) -> None:
    def mark(kind: str) -> None:
        paragraph.add_run().element.append(element("w:fldChar", fldCharType=kind))

    mark("begin")
    code = element("w:instrText")
    code.text = instruction
    paragraph.add_run().element.append(code)
    mark("separate")
    paragraph.add_run(until_updated)
    mark("end")


def set_page(section: Section, style: Style, *, turned: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if turned else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = (Mm(297), Mm(210)) if turned else (Mm(210), Mm(297))
    section.left_margin, section.right_margin, section.top_margin, section.bottom_margin = map(Mm, style.margins)
    section.footer_distance = Mm(style.margins.bottom * 0.4)


def set_styles(document: Document, style: Style, *, updates_fields: bool) -> None:
    size, indent, width = style.font_size, Mm(style.indent), style.text_area()[0]
    gap = 0 if style.indent else size / 2

    def define(name: str, points: float = size, *, bold: bool = False, italic: bool = False, **form: object) -> Any:
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
        made = document.styles[name]
        # The template's own look would bring theme fonts, colours and rules.
        for old in made.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            old.getparent().remove(old)
        font = made.font
        font.name, font.size, font.bold, font.italic = storable(style.font) or FONTS[0], Pt(points), bold, italic
        font.color.rgb = RGBColor(0, 0, 0)
        made.element.rPr.append(element("w:lang", val={"ru": "ru-RU", "uk": "uk-UA"}.get(language(), "en-GB")))
        for key, value in ({"space_before": Pt(0), "space_after": Pt(0)} | form).items():
            setattr(made.paragraph_format, key, value)
        hyphens = element("w:suppressAutoHyphens", val="0" if name == "Body Text" else "1")
        made.element.pPr.insert_element_before(hyphens, *_AFTER_HYPHENS)
        return made.paragraph_format

    define("Normal", line_spacing=style.line_spacing, widow_control=True)
    alignment = Align.JUSTIFY if style.is_justified else Align.LEFT
    define("Body Text", alignment=alignment, first_line_indent=indent, space_after=Pt(gap))
    define("Title", 18, bold=True, alignment=Align.CENTER, line_spacing=1, space_before=Pt(6), space_after=Pt(14))
    for level, factor in enumerate((1, 1, 1) if style.is_formal else (1.3, 1.12, 1), 1):
        form = define(f"Heading {level}", size * factor, bold=True, italic=level == 3, first_line_indent=indent)
        form.page_break_before = level == 1 and style.starts_sections_on_new_pages
        form.space_before, form.space_after = Pt(0 if form.page_break_before else 0.8 * size), Pt(0.3 * size + gap)
    define(
        "Caption", alignment=Align.CENTER, line_spacing=1, space_before=Pt(6), space_after=Pt(size), keep_together=True
    )
    define("Table Caption", line_spacing=1, space_before=Pt(0.5 * size), space_after=Pt(6), keep_with_next=True)
    define("Table Text", line_spacing=1, space_before=Pt(2), space_after=Pt(2))
    define("Figure", alignment=Align.CENTER, line_spacing=1, space_before=Pt(6), keep_with_next=True)
    define("Title Page", alignment=Align.CENTER, line_spacing=1, space_after=Pt(6))
    define("Footer", alignment=Align.RIGHT if style.page_number == "right" else Align.CENTER, line_spacing=1)
    hang = (0.5 * len(_("where")) + 0.3) * size
    define("Legend", left_indent=Pt(hang), first_line_indent=Pt(-hang)).tab_stops.add_tab_stop(Pt(hang))
    stops = define("Formula", line_spacing=1, space_before=Pt(0.2 * size), space_after=Pt(0.6 * size)).tab_stops
    stops.add_tab_stop(Pt(width / 2), Tab.CENTER)
    stops.add_tab_stop(Pt(width), Tab.RIGHT)
    for level in (1, 2):
        stops = define(f"toc {level}", left_indent=Pt((level - 1) * size)).tab_stops
        stops.add_tab_stop(Pt(width), Tab.RIGHT, WD_TAB_LEADER.DOTS)
    settings = document.settings.element
    if style.is_justified:
        settings.insert_element_before(element("w:autoHyphenation", val="1"), *_AFTER_AUTO_HYPHENATION)
    if updates_fields:
        settings.insert_element_before(element("w:updateFields", val="1"), "w:compat")
    for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
