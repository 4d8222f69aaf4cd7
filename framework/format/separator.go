package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// headRows is how many rows are looked at to tell how a file is laid out.
const headRows = 200

// separators are the values of [Options.Separator]. Tabs are white space, except in a table; see isTabbed.
var separators = map[string]byte{"comma": ',', "semicolon": ';', "bar": '|', "tab": ' ', "space": ' '}

var (
	ruledComment = regexp.MustCompile(`^[cC]($|[-=*]{2})`)
	quoted       = regexp.MustCompile(`"[^"]*"`)
	innerComma   = regexp.MustCompile(`(\d),(\d)`)
	declaredMark = regexp.MustCompile(`^"?(?i:sep)=([,;|]|$)`) // as Excel writes it
	tabbedRow    = regexp.MustCompile(`^[^\t]*[^\t,;|]\t+[^\t#]`)
	// markedLabels could be two labels with a space between, or three cells.
	markedLabels = regexp.MustCompile(`^[^\s;|]+[;|]\S*[^\s;|] [^\s;|]+[;|]\S+( \S+)?$`)
)

// findSeparator returns the one that is given or declared, or that of a header,
// or else the one that most of the first rows use.
func (d *document) findSeparator() (byte, error) {
	if d.options.Separator != "" {
		return separators[d.options.Separator], nil
	}
	if declared := declaredMark.FindStringSubmatch(d.Content); declared != nil && declared[1] != "" {
		return declared[1][0], nil
	}
	var lines []string
	votes, spacedNumbers := map[byte]int{}, false
	for rows, seen := d.rows(), 0; seen < headRows && rows.next(); seen++ {
		line := rows.line[:min(len(rows.line), 1000)]
		lines = append(lines, line)
		line = strings.TrimSpace(quoted.ReplaceAllString(withoutSpacedGroups(line), "q"))
		switch words := len(strings.Fields(line)); {
		case ruledComment.MatchString(rows.fields[0]) && !strings.Contains(line, "\t"): // perhaps a comment, which may hold anything
		case tabbedRow.MatchString(line):
			votes[' ']++
		case strings.Contains(line, ";"):
			votes[';']++
		case strings.Contains(line, "|"):
			votes['|']++
		case words > 1 && !strings.Contains(innerComma.ReplaceAllString(line, "$1$2"), ","): // any commas are inside numbers
			votes[' ']++
			spacedNumbers = spacedNumbers || looksNumeric(rows.fields...)
		case spacedNumbers && words == 1 && strings.Count(line, ",") == 1: // a column of decimal commas
		case strings.Contains(line, ","):
			votes[',']++
		}
	}

	best := byte(' ')
	for _, separator := range []byte(",;|") {
		for i := range min(len(lines)-1, mostTitles+1) {
			if namesEnds(splitCells(nil, lines[i], separator)) && strings.IndexByte(lines[i+1], separator) >= 0 {
				return separator, nil
			}
		}
		if votes[separator] > 0 && votes[separator] >= votes[best] {
			best = separator
		}
	}
	if len(lines) > 1 && !slices.ContainsFunc(lines, func(line string) bool { return !markedLabels.MatchString(line) }) {
		return 0, fileError(d.file, 0, fmt.Errorf("rows such as %s can be split in two ways; give --separator space, semicolon or bar", excerpt(lines[0])))
	}
	return best, nil
}

// isTabbed reports whether tabs alone separate the cells, so that a label may hold spaces.
func (d *document) isTabbed() bool {
	if d.options.Separator != "" {
		return d.options.Separator == "tab"
	}
	tabbed, seen := 0, 0
	for rows := d.rows(); seen < headRows && rows.next(); seen++ {
		cells := strings.Split(strings.TrimRight(rows.line, "\t "), "\t")
		if len(cells) > 2 && cells[1] != "" || len(cells) == 2 && (len(rows.fields) == 2 || !looksNumeric(trim(cells[1]))) {
			tabbed++
		}
	}
	return tabbed > 0 && tabbed >= seen-min(mostTitles, seen/2)
}
