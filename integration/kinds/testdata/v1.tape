{"v":1,"seq":1,"method":"Store.Get","args":["ok"],"results":[{"Name":"Ann","Email":"ann@example.com","Password":"hunter2"}]}
{"v":1,"seq":2,"method":"Store.Get","args":["error"],"results":[null],"error":"broken"}
{"v":1,"seq":3,"method":"Store.Get","args":["panic"],"panic":"broken"}
{"v":1,"seq":4,"method":"Store.Put","args":[{"Name":{"base64":"/0JvYg=="},"Email":"","Password":""}]}
{"v":1,"seq":5,"method":"Store.Len","results":[7]}
{"v":1,"seq":6,"method":"Store.Check","args":[-1],"results":[-1],"error":"fault"}
{"v":1,"seq":7,"method":"Store.Get","context":"canceled","args":["late"],"results":[{"Name":"Ann","Email":"ann@example.com","Password":"hunter2"}]}
