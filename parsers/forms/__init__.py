"""One form for each kind of act. A new form is a module with a `FORM`, listed here."""

from parsers.forms import final_price, individual_transmission, sales_markup, transmission
from parsers.forms.base import Form

# The first that recognises a part reads it.
FORMS: tuple[Form, ...] = (
    final_price.FORM,
    sales_markup.FORM,
    individual_transmission.FORM,
    transmission.FORM,
)
