package format

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// marks notes which decimal marks a file's numbers use. 1,234 alone could be a
// fraction or a thousand, so the verdict waits until all have been seen.
type marks struct {
	point, comma sighting
}

type sighting struct {
	line    int // of the first, or 0
	number  string
	certain bool // one of them cannot be grouping thousands
}

var (
	couldGroup = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped    = map[string]*regexp.Regexp{
		"point": regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
		"comma": regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
	}
)

func (s *sighting) note(line int, number string) {
	if s.line == 0 {
		s.line, s.number = line, number
	}
	s.certain = s.certain || !couldGroup.MatchString(number)
}

// decimal reads a weight or a coefficient.
func (r *reader) decimal(field string) (maxcut.Decimal, error) {
	if n, ok := plainInteger(field); ok {
		return maxcut.Int(n), nil
	}
	number := respelled(field)
	switch mark := r.options.Decimal; {
	case mark == "" && strings.Contains(number, ","):
		r.marks.comma.note(r.number, number)
		number = strings.Replace(number, ",", ".", 1)
	case mark == "" && strings.Contains(number, "."):
		r.marks.point.note(r.number, number)
	case mark == "point" && grouped[mark].MatchString(number):
		number = strings.ReplaceAll(number, ",", "")
	case mark == "comma" && (grouped[mark].MatchString(number) || !strings.Contains(number, ".")):
		number = strings.Replace(strings.ReplaceAll(number, ".", ""), ",", ".", 1)
	case mark == "comma":
		return maxcut.Decimal{}, r.errorf("%s has a decimal point, and not the comma of --decimal", excerpt(field))
	}
	d, err := maxcut.ParseDecimal(number)
	if err == nil {
		return d, nil
	}
	if grouped["point"].MatchString(respelled(field)) || grouped["comma"].MatchString(respelled(field)) {
		return d, r.errorf("the weight %s groups its thousands; give --decimal point or --decimal comma", excerpt(field))
	}
	if withUnit.MatchString(field) {
		return d, r.errorf("the weight %s has a unit; save the weights as plain numbers", excerpt(field))
	}
	return d, r.errorf("the weight %s is not a finite number within the limits", excerpt(field))
}

// checkMarks refuses a file whose numbers could be a thousand times off.
func (r *reader) checkMarks() error {
	const advice = "; give --decimal point or --decimal comma"
	point, comma := r.marks.point, r.marks.comma
	switch {
	case point.line > 0 && comma.line > 0:
		return fileError(r.file, max(point.line, comma.line), fmt.Errorf("the file has both %s and %s%s", point.number, comma.number, advice))
	case comma.line > 0 && !comma.certain:
		return fileError(r.file, comma.line, fmt.Errorf("%s could be a fraction or over a thousand%s", comma.number, advice))
	case point.line > 0 && !point.certain && r.separator == ';': // the sign of a land of decimal commas
		return fileError(r.file, point.line, fmt.Errorf("%s could be a fraction or over a thousand%s", point.number, advice))
	}
	return nil
}

// plainInteger reads up to 18 digits, without the cost of strconv's errors.
func plainInteger(field string) (n int64, ok bool) {
	digits := strings.TrimPrefix(field, "-")
	for i := range len(digits) {
		if digits[i]-'0' > 9 {
			return 0, false
		}
		n = 10*n + int64(digits[i]-'0')
	}
	if len(digits) < len(field) {
		n = -n
	}
	return n, len(digits) > 0 && len(digits) <= 18
}

var floatOfInteger = regexp.MustCompile(`^[-+]?\d+([.,]0*|(\.\d*)?[eE]\+?\d+)?$`)

// wholeNumber also reads 3.0 and 3.000e+00, as pandas and NumPy write integers.
func wholeNumber(field string) (n int64, ok bool) {
	if n, ok := plainInteger(field); ok {
		return n, true
	}
	if !bookkeepersMinus.MatchString(field) { // as a label, (1.0) is no -1
		field = respelled(field)
	}
	if n, ok := plainInteger(field); ok || !floatOfInteger.MatchString(field) || couldGroup.MatchString(field) {
		return n, ok
	}
	f, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return int64(f), err == nil && f == math.Trunc(f) && math.Abs(f) < 1<<53
}

var numeral = regexp.MustCompile(`^[-+]?([.,]?\d[\d.,]*([eE][-+]?\d+)?|(?i:nan|inf|infinity))$`)

// withUnit matches amounts as a spreadsheet shows them, such as $5, 0,67 % and 12 km.
var withUnit = regexp.MustCompile(`^[-+\x{2212}]?((\p{Sc}|[A-Z]{3}\p{Zs})\p{Zs}?-?\d[\d.,]*|\d[\d.,]*\p{Zs}?[\p{Sc}%°\pL]{1,3})$`)

// looksNumeric is for telling rows of numbers from rows of words.
func looksNumeric(fields ...string) bool {
	for _, field := range fields {
		if _, ok := plainInteger(field); !ok && !numeral.MatchString(respelled(field)) {
			return false
		}
	}
	return true
}

// integer reads a field that must be from low to high.
func (r *rows) integer(field int, what string, low, high int) (int, error) {
	n, ok := wholeNumber(r.fields[field])
	if !ok || n < int64(low) || n > int64(high) {
		return 0, r.errorf("%s must be an integer from %d to %d, not %s", what, low, high, excerpt(r.fields[field]))
	}
	return int(n), nil
}
