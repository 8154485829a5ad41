/** An alarm's strip as a page for the chart. It needs {@code org.apache.pdfbox:pdfbox}. */
@NullMarked
package org.alarmgate.pdf;

import org.jspecify.annotations.NullMarked;
