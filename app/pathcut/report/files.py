"""A report in the format that a file's name asks for."""

from pathcut.report.document import Report


def report_file(report: Report, suffix: str) -> bytes:
    if suffix == ".docx":
        from pathcut.report.word import report_docx

        return report_docx(report)
    from pathcut.report.pdf import report_pdf

    return report_pdf(report)
