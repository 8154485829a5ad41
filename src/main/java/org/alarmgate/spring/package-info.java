/**
 * Spring Boot auto-configuration, which is loaded only by an application that has Spring Boot. Its
 * properties are public; its classes are internal.
 */
@NullMarked
package org.alarmgate.spring;

import org.jspecify.annotations.NullMarked;
