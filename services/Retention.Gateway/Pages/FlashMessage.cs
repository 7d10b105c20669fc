namespace Retention.Gateway.Pages;

/// <summary>Carries a form's confirmation message, in a cookie, to the page shown after the redirect.</summary>
internal static class FlashMessage
{
    private const string Cookie = "retention-note";

    // A cookie holds 4096 bytes, and escaping takes three bytes for most punctuation.
    private const int MaxLength = 1000;

    public static void Leave(HttpContext http, string? note)
    {
        if (string.IsNullOrEmpty(note))
            return;
        var options = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            MaxAge = TimeSpan.FromMinutes(1),
            Secure = http.Request.IsHttps,
        };
        http.Response.Cookies.Append(Cookie, note.Length > MaxLength ? note[..MaxLength] + "…" : note, options);
    }

    public static string? Take(HttpContext http)
    {
        if (http.Request.Cookies.TryGetValue(Cookie, out var note))
            http.Response.Cookies.Delete(Cookie);
        return note;
    }
}
