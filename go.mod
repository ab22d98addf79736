module findls

go 1.26.0

require (
	github.com/bmatcuk/doublestar/v4 v4.10.7
	github.com/fsnotify/fsnotify v1.10.1
	golang.org/x/sys v0.51.0
	golang.org/x/text v0.45.0
)
