from docs.generate import formulas, labels, reference, validation

PAGES = {
    "validation.md": validation.page,
    "reference.md": reference.inputs_page,
    "formulas.md": formulas.page,
    "labels.toml": labels.page,
}
