from zipfile import ZipFile

from ingest.readers.equations import Equations
from parsers.layout import PICTURE, Embedded, Run, marked_text, printed

SHOWN = Embedded(40, 20)


def test_a_broken_object_gives_way_to_the_next_form_or_to_a_picture(shared):
    with ZipFile(shared / "field/formulas/jewish-ao-2017-46-3.ole.docx") as package:
        whole = package.read("word/embeddings/oleObject257.bin")
    equations = Equations()
    assert printed(marked_text(equations.read([whole[:600], whole], SHOWN))) == "Ц_{h}^{СН.Э}"
    assert equations.read([whole[:600], b""], SHOWN) == (Run(PICTURE, embedded=SHOWN),)
