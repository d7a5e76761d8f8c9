# Makes scdoc's output pass mandoc's lint, with the same words on the page: the title is in
# capitals, paragraph breaks that do nothing are dropped, and long lines of filled text are folded.

function fold(line,    width, cut) {
    # mandoc counts a character outside ASCII as its escape, which has eight bytes.
    width = line ~ /[^\t -~]/ ? 50 : 78
    while (length(line) > width && match(substr(line, 1, width), /.*[^\\ ] [^ ]/)) {
        cut = RLENGTH - 1
        print substr(line, 1, cut - 1)
        line = substr(line, cut + 1)
        if (line ~ /^[.']/)
            line = "\\&" line
    }
    print line
}

/^\.PP?$/ { break_due = !after_heading; next }
/^\.S[HS] / { break_due = 0 }
break_due && !/^\.RE/ { print ".PP"; break_due = 0 }
{ after_heading = /^\.(TH|SH|SS) / }

# .TH turns hyphenation back on, which would break names and options.
/^\.TH / { $2 = toupper($2); print; print ".nh"; next }
/^\.(nf|TS)/ { verbatim = 1 }
/^\.(fi|TE)/ { verbatim = 0 }
verbatim || /^[.']/ { print; next }
{ fold($0) }
