import pytest

from explorer.model.numbers import counted, parse_number, short_text, typable_text


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (999.99, 4, "1,000"),
        (-12345.678, 6, "-12,345.7"),
        (10_071_100_000, 6, "10,071,100,000"),
        (0.00012345, 5, "0.00012345"),
        (1.5e20, 4, "1.5e20"),
    ],
)
def test_whole_digits_are_grouped_as_in_counts_except_in_text_that_is_read_back(
    value, digits, text
):
    assert short_text(value, digits) == text
    assert parse_number(typable_text(value, digits)) == float(text.replace(",", ""))
    assert counted(1200, "job") == f"{short_text(1200)} jobs"
