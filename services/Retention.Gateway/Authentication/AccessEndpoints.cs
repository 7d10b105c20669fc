using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.Extensions.Logging;
using Npgsql;
using Retention.Gateway.Web;

namespace Retention.Gateway.Authentication;

/// <summary>Chooses between token and cookie for each request, and refuses every route that states no policy.</summary>
internal sealed class AccessEndpoints : EndpointGroup
{
    private const string Either = "token-or-cookie";

    public override void AddServices(WebApplicationBuilder builder)
    {
        builder.Services.AddCaller();
        builder.Services.AddAuthorizationBuilder().SetFallbackPolicy(RequiresAttribute.Enforcement);
        builder
            .Services.AddAuthentication(Either)
            .AddPolicyScheme(Either, null, policy => policy.ForwardDefaultSelector = SchemeFor)
            .AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(TokenAuthentication.Name, null)
            .AddCookie(BrowserSessions.Scheme, BrowserSessions.Configure);

        // In the database, so that any Gateway can read the cookies and forms of any other.
        builder.Services.AddDataProtection().SetApplicationName("retention");
        builder
            .Services.AddOptions<KeyManagementOptions>()
            .Configure<NpgsqlDataSource>((options, database) => options.XmlRepository = new CookieKeys(database));
        builder.Logging.AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement", LogLevel.Error);
    }

    // Pages' scripts may read the API with their cookie. Changing needs a token, so no other site can forge a change.
    private static string SchemeFor(HttpContext http)
    {
        var request = http.Request;
        var readsWithCookie = HttpMethods.IsGet(request.Method) && request.Cookies.ContainsKey(BrowserSessions.Cookie);
        return
            request.Path.StartsWithSegments(GatewayService.Api)
            && (!readsWithCookie || request.Headers.Authorization.Count > 0)
            ? TokenAuthentication.Name
            : BrowserSessions.Scheme;
    }
}
