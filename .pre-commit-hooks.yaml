# A change in one file can cause a finding in another, so the hooks scan the whole project.
- id: eosin
  name: eosin
  description: Refuses a commit that adds a finding. It builds eosin from source, which takes some minutes once.
  entry: eosin taint --since HEAD
  language: rust
  files: &scanned \.([cm]?[jt]s|[jt]sx|ejs|pug|hbs|handlebars|njk)$|(^|/)eosin\.toml$
  pass_filenames: false
- id: eosin-npm
  name: eosin
  description: The same, with the eosin that the project has installed from its npm package.
  entry: npx --no-install --offline eosin taint --since HEAD
  language: system
  files: *scanned
  pass_filenames: false
