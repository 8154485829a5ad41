# Rules for WCTP: PCD-06 and PCD-07. The grammar is in ../wctp.yaml. The keys are described in ../README.md.
version: 1

rules:
  - id: wctp.xml
    severity: error
    source: DTD
    title: The document is well-formed XML
    problem: The document is not well-formed XML
    fix: Correct the syntax at that place. Quotes must be straight, and & and < escaped.

  - id: wctp.children
    severity: error
    source: DTD
    title: Each element has its children, in order
    problem: An element's children are missing or out of order
    fix: Add, remove or move the children to match.

  - id: wctp.required
    severity: error
    source: DTD
    title: Required attributes have a value
    problem: A required attribute has no value
    fix: Add the attribute.

  - id: wctp.value
    severity: error
    source: [DTD, TF K]
    title: Attributes hold what their type allows
    problem: An attribute holds what its type does not allow
    fix: Use the form shown. Times are UTC and have no zone.

  - id: wctp.version
    severity: warning
    source: [DTD, TF K]
    title: The version is a known one
    problem: The version is unknown
    fix: Give the version's name without .dtd.
    values: [wctp-dtd-v1r1, wctp-dtd-v1r2, wctp-dtd-v1r3, wctp-dtd-ihepcd-pcd06-v1r1, wctp-dtd-ihepcd-pcd06-v1r2]

  - id: wctp.feature
    severity: warning
    source: TF K
    title: The version has the features that are used
    problem: A feature is used that the version does not have
    fix: Declare wctp-dtd-v1r3 for choices, and an IHE version for IHE's additions.

  - id: wctp.id
    severity: warning
    source: DTD
    title: A message id is one word
    problem: A message id is not one word
    fix: Keep spaces and line breaks out of it. XML changes them, so replies may not match.

  - id: wctp.text
    severity: error
    source: TF K
    title: A page has text
    problem: A page has no text
    fix: Put the alarm's text in wctp-Alphanumeric or wctp-MessageText.
