namespace BibConv;

/// <summary>The job cannot be done at all: a wrong option, a faulty table, an input that holds no records.</summary>
/// <param name="message">The cause, worded for the user.</param>
/// <param name="innerException">The fault behind it, if any.</param>
public sealed class ConversionException(string message, Exception? innerException = null) : Exception(message, innerException);
