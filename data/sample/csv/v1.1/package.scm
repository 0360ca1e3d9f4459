(package
  (name (csv))
  (version "1.1")
  (description "Read and write comma-separated values, quotes and all")
  (authors "The Tagshelf authors")
  (license "MIT")
  (tags "csv" "parsing" "data-formats")
  (library (name (csv)) (path "csv.sld"))
  (library (name (csv write)) (path "csv/write.sld") (depends (strings))))
