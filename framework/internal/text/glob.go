package text

import (
	"path"
	"strings"
)

var (
	withoutSlashes = strings.NewReplacer("/", "\x00")
	plainBrackets  = strings.NewReplacer("[", `\[`, "]", `\]`)
)

// Matches reports whether a label fits a glob, in which * may pass a slash.
// Brackets may be a class, or else stand for themselves, as they do in "x[*]".
func Matches(glob, label string) bool {
	glob = withoutSlashes.Replace(glob)
	label = withoutSlashes.Replace(label)
	asClass, _ := path.Match(glob, label) // a malformed pattern matches nothing
	asText, _ := path.Match(plainBrackets.Replace(glob), label)
	return asClass || asText
}
