using System.Globalization;
using Microsoft.Extensions.Primitives;
using Retention.Gateway.Web;
using Retention.Science;

namespace Retention.Gateway.Pages;

/// <summary>
/// What a person entered, in a form or an address. A blank is null; what cannot be read is an
/// <see cref="InputException"/>.
/// </summary>
internal sealed class FormValues(IEnumerable<KeyValuePair<string, StringValues>> entered)
{
    private readonly Dictionary<string, StringValues> values = new(entered, StringComparer.OrdinalIgnoreCase);

    public static FormValues None { get; } = new([]);

    public IEnumerable<(string Name, object? Value)> All =>
        values.SelectMany(pair => pair.Value.Select(value => (pair.Key, (object?)value)));

    public bool Has(string name) => values.ContainsKey(name);

    /// <summary>Exactly as typed.</summary>
    public string? Raw(string name) => values.GetValueOrDefault(name).FirstOrDefault();

    public string? Text(string name) => Raw(name)?.Trim() is { Length: > 0 } text ? text : null;

    public IReadOnlyList<string> List(string name) =>
        [.. values.GetValueOrDefault(name).OfType<string>().Where(value => value.Length > 0)];

    /// <summary>A number, with a decimal point or comma.</summary>
    /// <param name="place">What a refusal calls the field, if its name would not do.</param>
    public double? Number(string name, string? place = null) =>
        Text(name) is { } text ? ParseNumber(text, place ?? FieldLabel.Of(name)) : null;

    public int? Whole(string name, string? place = null)
    {
        if (Text(name) is not { } text)
            return null;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var number))
            return number;
        throw new InputException($"'{text}' is not a whole number.", place: place ?? FieldLabel.Of(name));
    }

    public DateTimeOffset? Moment(string name)
    {
        if (Text(name) is not { } text)
            return null;
        if (DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment))
            return moment;
        throw new InputException($"'{text}' is not a date such as 2026-11-02.", place: FieldLabel.Of(name));
    }

    /// <summary>The end of a day, for a range that includes it.</summary>
    public DateTimeOffset? EndOfDay(string name) => Moment(name) is { Year: < 9999 } day ? day.AddDays(1) : null;

    public T? Choice<T>(string name)
        where T : struct, Enum => ClientJson.Choice<T>(FieldLabel.Of(name), Text(name));

    public static double ParseNumber(string text, string place)
    {
        // In 10,000 the comma may separate thousands or decimals, depending on the country.
        if (
            text.Split(',') is [[>= '1' and <= '9', ..] and { Length: <= 3 } whole, { Length: 3 } rest]
            && rest.All(char.IsAsciiDigit)
        )
            throw new InputException(
                $"'{text}' can be read in two ways. Write {whole}.{rest} or {whole}{rest}.",
                place: place
            );
        return
            double.TryParse(
                text.Replace(',', '.').Replace('−', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            ) && double.IsFinite(number)
            ? number
            : throw new InputException($"'{text}' is not a number.", place: place);
    }
}
