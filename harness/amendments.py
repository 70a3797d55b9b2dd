"""Acts that amend or repeal the Primorsky specimen."""

from harness import specimen

TARGET = "постановление агентства по тарифам Приморского края от 07 декабря 2023 года № 65/23"
_QUOTED = "«Об установлении цен (тарифов) на электрическую энергию для ООО «РТ-Энерго» на 2024 год»"


def act(title, clauses, number="20/1", date="20.08.2024", since="с 1 сентября 2024 года"):
    return (
        f"АГЕНТСТВО ПО ТАРИФАМ ПРИМОРСКОГО КРАЯ\nПОСТАНОВЛЕНИЕ\nот {date} № {number}\n{title}\n"
        "В соответствии с Федеральным законом от 26.03.2003 № 35-ФЗ агентство постановляет:\n"
        f"1. {clauses}\n2. Настоящее постановление вступает в силу {since}.\n"
    )


def amending(orders, **heading):
    return act(
        f"О внесении изменений в {TARGET}", f"Внести в {TARGET} {_QUOTED} {orders}", **heading
    )


def restated_appendix(figure="2 005,35"):
    """Appendix 1, with ВН's single rate for the second half-year changed from 1 905,35."""
    text = specimen("primorsky")
    return text[text.index("Приложение № 1") : text.index("Приложение № 2")].replace(
        "1 905,35", figure
    )


def restating(figure="2 005,35", number="20/1", date="20.08.2024", **heading):
    orders = "изменения, изложив приложение № 1 в новой редакции (прилагается)."
    label = f"Приложение\nк постановлению от {date} № {number}\n\n«"
    return amending(orders, number=number, date=date, **heading) + label + restated_appendix(figure)


def editing():
    return amending(
        "следующее изменение: в приложении № 1 слова «без НДС» заменить словами «с НДС»."
    )


def repealing(**heading):
    title = f"О признании утратившим силу {TARGET.replace('постановление', 'постановления')}"
    return act(title, f"Признать утратившим силу {TARGET} {_QUOTED}.", **heading)
