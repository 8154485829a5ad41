/** Reads PhysioNet's WFDB records and annotations from files, folders and zips. Internal. */
@NullMarked
package org.alarmgate.wfdb;

import org.jspecify.annotations.NullMarked;
