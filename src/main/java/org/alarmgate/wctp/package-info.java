/** WCTP 1.3 as IHE profiles it: pages (PCD-06), and their status and replies (PCD-07). Internal. */
@NullMarked
package org.alarmgate.wctp;

import org.jspecify.annotations.NullMarked;
