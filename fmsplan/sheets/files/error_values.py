"""Excel's and LibreOffice's error values, as an export in any of their languages spells them."""

import re

ENGLISH_ERROR = re.compile(
    r"#(N/A|NAME\?|GETTING_DATA|(NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN)!)"
)
# Most have the form #WORD! or #WORD?, in capitals. These are the others, which mean "not available".
_WITHOUT_A_MARK = (
    r"N/[ADBV]|NV|N\.V\.|N/D\.|I/T|Н/Д|Δ/Υ|SAKNAS|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|PUUTTUU|PUUDUB"
    r"|Error|ERROR|Fehler|Erreur|Errore|Fout|Deleted|Gelöscht|Name\?|Num!|Type!|Div/0!"
)
_ERROR = re.compile(rf"#({_WITHOUT_A_MARK}|##+)|(Err|Fehler|Erreur|Errore|Erro|Fout|Błąd) ?: ?5\d\d")
_MARKED = re.compile(r"#[¡¿]?[^\W\d_]{2}(?:[^\W\d]|[ ./]){0,24}(?:/0)?[!?;]")


def is_error(text: str) -> bool:
    """Whether the text is an error value, such as `#N/A`, `#VALEUR!` or `#¡DIV/0!`."""
    return bool(_ERROR.fullmatch(text) or (_MARKED.fullmatch(text) and text.isupper()))
