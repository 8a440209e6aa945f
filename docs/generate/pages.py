from docs.generate import reference, validation

PAGES = {
    "validation.md": validation.page,
    "reference.md": reference.inputs_page,
    "formulas.md": reference.formulas_page,
}
