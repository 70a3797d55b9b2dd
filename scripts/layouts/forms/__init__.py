"""The kinds of act. Each declares its axes, fills them with figures, and knows its truth."""

from scripts.layouts.forms.individual import individual
from scripts.layouts.forms.markup import markup
from scripts.layouts.forms.transmission import transmission

FORMS = {"transmission": transmission, "sales markup": markup, "individual": individual}
