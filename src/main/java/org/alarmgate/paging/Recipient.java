package org.alarmgate.paging;

/**
 * Someone, or some group, that can be paged.
 *
 * @param id as the paging system knows them: a PIN, a number or an address
 * @param name for people to read; may be empty
 */
public record Recipient(String id, String name) {}
