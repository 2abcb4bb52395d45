package table

import "strings"

// The characters of two code pages, from byte 0x80 on. They are written out because
// x/text's charmap would add all of its tables to the front page's download.
const (
	windows1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ\u00a0¡¢£¤¥¦§¨©ª«¬\u00ad®¯°±²³´µ¶·¸¹º»¼½¾¿" +
		"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ"
	windows1251 = "ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\ufffd™љ›њќћџ\u00a0ЎўЈ¤Ґ¦§Ё©Є«¬\u00ad®Ї°±Ііґµ¶·ё№є»јЅѕї" +
		"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюя"
)

// fromCodePage decodes a Windows code page. Digits and plain letters are the
// same in all of them, so a wrong guess can change only the letters of names.
// Western words have isolated accents, whereas Cyrillic ones are long runs.
func (t *Table) fromCodePage(text string) string {
	high, inRuns, run, longest := 0, 0, 0, 0
	for i := range len(text) {
		if run++; text[i] < 0x80 {
			run = 0
		}
		longest = max(longest, run)
		if text[i] >= 0xc0 {
			high++
			if i >= 2 && text[i-1] >= 0xc0 && text[i-2] >= 0xc0 {
				inRuns++
			}
		}
	}
	name, page := "Windows 1252", windows1252
	if 3*inRuns > high {
		name, page = "Windows 1251", windows1251
	}
	if longest > 2 {
		t.note("the text is not Unicode, and was read as %s. If names look wrong, save the file as UTF-8.", name)
	}
	return decodeBytes(text, page)
}

func decodeBytes(text, page string) string {
	var b strings.Builder
	upper := []rune(page)
	for _, c := range []byte(text) {
		if c < 0x80 {
			b.WriteByte(c)
		} else {
			b.WriteRune(upper[c-0x80])
		}
	}
	return b.String()
}
