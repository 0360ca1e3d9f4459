(package
  (name (csv))
  (version "1.0")
  (description "Read and write comma-separated values, quotes and all")
  (authors "The Tagshelf authors")
  (license "MIT")
  (tags "csv" "parsing" "data-formats")
  (library (name (csv)) (path "csv.sld")))
