"""What LaTeX's common commands and environments do with their arguments.

A signature has a letter for each argument in braces. Arguments in brackets are passed over wherever they come, unless
the signature begins with OPTION.
"""

import re
from typing import NamedTuple

#: An argument is no prose, or a definition, which may have blank lines in it, or a part of its sentence.
SKIPPED, DEFINED, INLINE = "x", "d", "t"
#: Or it is a paragraph inside the current one, such as a footnote, or a paragraph by itself.
#: A digit is the level of a heading.
NOTE, BLOCK = "n", "b"
#: The argument in brackets is prose.
OPTION = "o"

#: What a command leaves in its sentence.
NOTHING, NAME, CITATION, SPACE, LINE_BREAK, BREAK = "nothing", "name", "citation", "space", "line break", "break"


class CommandSyntax(NamedTuple):
    leaves: str
    signature: str


def _table(*rows: tuple[str, str, str]) -> dict[str, CommandSyntax]:
    return {name: CommandSyntax(leaves, signature) for leaves, signature, names in rows for name in names.split()}


COMMANDS = _table(
    (NOTHING, "t", """emph textbf textit textsl textsc textrm textup textmd textnormal textsf text underline uline
     ul hl sout mbox makebox fbox framebox hbox enquote textquote alert structure only uncover visible onslide added
     MakeUppercase MakeLowercase uppercase lowercase centerline shortstack"""),
    (NOTHING, "xt", "textcolor colorbox href hyperlink hypertarget raisebox scalebox rotatebox"),
    (NOTHING, "t", "hyperref"),
    (NOTHING, "tx", "texorpdfstring replaced"),
    (NOTHING, "xxt", "multicolumn multirow fcolorbox resizebox"),
    (NOTHING, "n", "footnote footnotetext endnote sidenote marginpar marginnote thanks todo tablefootnote"),
    (NOTHING, "x", """label index glossary nocite color pagecolor rowcolor cellcolor vspace phantom hphantom
     vphantom cline pagestyle thispagestyle pagenumbering selectlanguage fontfamily fontseries fontshape
     fontencoding linespread stepcounter refstepcounter enlargethispage deleted footcite noalign hyphenation typeout
     message tag"""),
    (NOTHING, "xx", "setlength addtolength setcounter addtocounter settowidth fontsize markboth addtocontents rule"),
    (NOTHING, "xxx", "addcontentsline definecolor changes"),
    (NOTHING, "", """em bf it sl sc rm sf bfseries mdseries itshape slshape scshape upshape rmfamily sffamily
     normalfont tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge centering raggedright
     raggedleft noindent indent protect relax xspace selectfont sloppy fussy nobreak allowbreak unskip ignorespaces
     leavevmode strut pause footnotemark phantomsection linebreak nolinebreak pagebreak nopagebreak qed qedhere
     boldmath unboldmath frenchspacing begingroup endgroup bgroup egroup fi else expandafter global long"""),
    (NAME, "x", """ref eqref pageref autoref nameref cref Cref vref Vref cpageref subref labelcref texttt
     textsubscript ensuremath gls Gls glspl Glspl ac Ac acp acs acl acf acrshort acrlong acrfull si unit num ang ce
     doi email citet Citet textcite Textcite citeauthor citeyear citetitle citealt citealp citeA includegraphics
     textgreek"""),
    (NAME, "xx", "SI qty numrange crefrange Crefrange frac foreignlanguage"),
    (NAME, "xxx", "SIrange qtyrange"),
    (NOTHING, "x", "textsuperscript"),
    (CITATION, "x", "cite Cite citep Citep parencite Parencite autocite Autocite supercite citeyearpar shortcite"),
    (SPACE, "", "quad qquad enspace thinspace space nobreakspace hfill hfil dotfill hrulefill"),
    (SPACE, "x", "hspace"),
    (LINE_BREAK, "", "newline"),
    (BREAK, "", """par maketitle titlepage tableofcontents listoffigures listoftables printbibliography printindex
     appendix newpage clearpage cleardoublepage smallskip medskip bigskip vfill hline toprule midrule bottomrule
     addlinespace and tabularnewline frontmatter mainmatter backmatter endhead endfirsthead endfoot endlastfoot"""),
    (BREAK, "o", "item"),
    (BREAK, "ob", "caption subcaption"),
    (BREAK, "xob", "captionof"),
    (BREAK, "b", "title subtitle frametitle framesubtitle abstract keywords blockquote"),
    (BREAK, "bx", "epigraph"),
    (BREAK, "xb", "parbox"),
    (BREAK, "x", """documentclass documentstyle usepackage RequirePackage input include includeonly subfile
     includepdf bibliography bibliographystyle addbibresource bibitem author date address affiliation affil
     institute usetheme usecolortheme usetikzlibrary graphicspath lstinputlisting verbatiminput theoremstyle
     newcounter newlength cmidrule"""),
    (BREAK, "d", "hypersetup geometry lstset tikzset pgfplotsset sisetup captionsetup setlist AtBeginDocument tikz"),
    (BREAK, "xx", "newtheorem inputminted numberwithin import"),
    (NOTHING, "xd", "newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator newcolumntype"),
    (NOTHING, "xdd", """newenvironment renewenvironment NewDocumentCommand RenewDocumentCommand
     DeclareDocumentCommand newacronym lstnewenvironment"""),
    (NOTHING, "xd", "newglossaryentry lstdefinestyle lstdefinelanguage"),
    (NOTHING, "xddd", "NewDocumentEnvironment"),
    *((BREAK, f"o{level}", name) for level, name in enumerate(
        ("part chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph"), 1)),
)  # fmt: skip

#: The signatures of environments. Any other's arguments are guessed at, as an unknown command's are.
ENVIRONMENTS = {
    **dict.fromkeys(
        "tabular longtable minipage subfigure subtable multicols column spacing otherlanguage".split(), "x"
    ),
    **dict.fromkeys("tabularx tabulary wrapfigure wraptable list adjustwidth".split(), "xx"),
    **dict.fromkeys("theorem lemma proposition corollary definition remark proof conjecture thm lem".split(), "o"),
    **dict.fromkeys("block alertblock exampleblock".split(), "b"),
}
#: Environments that hold code, a drawing or a list of references.
LISTING = re.compile(
    r"(?i).*(?:verb|listing|code|tikz|picture|minted).*|comment|alltt|filecontents|thebibliography|algorithmic|"
    r"algorithm2e|asy|asydef|forest|axis|python|console|sage\w*|scheme|Sinput|Soutput|CCSXML|prooftree|luadraw"
)
FORMULA = re.compile(
    r"(?:equation|align|alignat|aligned|flalign|gather|multline|eqnarray|IEEEeqnarray|displaymath|math|dmath|split|"
    r"cases|array|[pbBvV]?matrix|empheq|mathpar)"
)

#: Commands that spell a character.
LETTERS = {"ss": "ß", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ"}
LETTERS |= {"aa": "å", "AA": "Å", "i": "ı", "j": "ȷ"}
SYMBOLS = {
    **{one: one for one in "%&$#_{}"},
    **dict.fromkeys((" ", ",", ";", ":", "\t", ""), " "),
    **dict.fromkeys(("-", "/", "@", "!"), ""),
    **dict.fromkeys(("ldots", "dots", "textellipsis"), "…"),
    "textendash": "–",
    "textemdash": "—",
    "slash": "/",
    "pounds": "£",
    "euro": "€",
    "S": "§",
    "P": "¶",
    "textquoteleft": "‘",
    "textquoteright": "’",
    "textquotedblleft": "“",
    "textquotedblright": "”",
}
#: The combining mark of each accent's command.
ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdckb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        strict=True,
    )
)
