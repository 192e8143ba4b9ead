from core.formats.inputs import read_input, repeats
from tests.drawings import Sketchbook


def test_a_list_given_along_with_its_drawing_is_told_of(tmp_path):
    drawing = Sketchbook().box(100, 50).save(tmp_path, "plate")
    (tmp_path / "sub").mkdir()
    listed = tmp_path / "sub" / "list.csv"
    listed.write_text("file,qty\n../plate.dxf,3\n../plate.dxf,2\n")
    rows, drawn = read_input(listed), read_input(drawing)
    assert not repeats([rows])
    for notices in repeats([rows, drawn]), repeats([drawn], rows.parts):
        assert [notice.file for notice in notices] == [str(drawing)]
